import { distance, interpolate, measureWall, type JointSpace } from '../../../path/joint-space.ts';
import { NO_NODE } from '../../base/sink.ts';

/** How often a blocked edge is bent and tried again. */
const RETRIES = 1;
/** A node keeps its newest walls. */
const MOST_WALLS = 6;
const PROJECTION_PASSES = 3;
/** The share of the gap to a wall that an edge may use up. Walls curve, so it is not all. */
const APPROACH = 0.5;
/** An edge is given up if the walls leave less than this share of it. */
const LEAST_HEADWAY = 0.15;
const NO_WALL = -1;
const MOST_READ = 1000;

/**
 * A tree of states with straight edges, which may have several roots. Each node remembers the walls that have blocked
 * its edges, and bends later edges along them. That finds the way out of a shelf in a few tries.
 */
export class SlidingTree {
  /** The state of the node that was added last. */
  readonly tip: Float64Array;
  /** Ordinary arrays: a search is often over before typed ones would have paid for their allocation. */
  readonly parents: number[] = [];

  private readonly states: number[] = [];
  private readonly from: Float64Array;
  private readonly newestWalls: number[] = [];
  /** For each wall: the next older one of its node, how far along its unit normal an edge may go back, and that normal. */
  private readonly olderWalls: number[] = [];
  private readonly allowances: number[] = [];
  private readonly normals: number[] = [];
  private readonly normal: Float64Array;
  private searches = 0;

  constructor(private readonly space: JointSpace) {
    this.tip = new Float64Array(space.size);
    this.from = new Float64Array(space.size);
    this.normal = new Float64Array(space.size);
  }

  get count(): number {
    return this.parents.length;
  }

  get bytes(): number {
    return 8 * (this.states.length + this.normals.length) + 16 * (this.count + this.allowances.length);
  }

  add(state: Float64Array, parent: number): number {
    this.newestWalls.push(NO_WALL);
    for (let i = 0; i < state.length; i++) this.states.push(state[i]);
    return this.parents.push(parent) - 1;
  }

  read(node: number, out: Float64Array): Float64Array {
    for (let i = 0; i < out.length; i++) out[i] = this.states[node * out.length + i];
    return out;
  }

  nearest(point: Float64Array): number {
    const { states, count } = this;
    const { size, periods, wraps } = this.space;
    // In a large tree it reads evenly spread nodes, and other ones each time, which keeps the cost of a node flat.
    const stride = 1 + Math.floor(count / MOST_READ);
    let best = 0;
    let least = Infinity;
    for (let node = this.searches++ % stride; node < count; node += stride) {
      let square = 0;
      for (let i = 0, at = node * size; i < size; i++) {
        let difference = states[at + i] - point[i];
        if (wraps && periods[i]) difference -= periods[i] * Math.round(difference / periods[i]);
        square += difference * difference;
      }
      if (square < least) {
        least = square;
        best = node;
      }
    }
    return best;
  }

  /**
   * Adds an edge of at most `reach` from a node towards a target, or along the walls in the way, and gives its end
   * or `NO_NODE`. The target's angles are made to continue the node's.
   */
  extend(node: number, target: Float64Array, reach: number): number {
    const { space, tip } = this;
    const from = this.read(node, this.from);
    space.continueAngles(target, from);
    const away = distance(from, target);
    let length = Math.min(away, reach);
    if (away <= reach) for (let i = 0; i < tip.length; i++) tip[i] = target[i];
    else interpolate(from, target, reach / away, tip);
    for (let retries = RETRIES; this.bend(node, length); retries--) {
      if (space.edgeIsFree(from, tip)) return this.add(tip, node);
      if (!this.learnWall(node)) {
        interpolate(from, tip, 0.5, tip);
        length /= 2;
      }
      if (!retries) break;
    }
    return NO_NODE;
  }

  /** The states from a node to its root. */
  lineage(node: number): Float64Array[] {
    const states: Float64Array[] = [];
    for (; node !== NO_NODE; node = this.parents[node])
      states.push(this.read(node, new Float64Array(this.space.size)));
    return states;
  }

  /** Moves the tip to the near side of the node's walls, at this distance. False if they bar the way. */
  private bend(node: number, length: number): boolean {
    const { from, tip, normals } = this;
    let isBent = false;
    for (let pass = 0, moves = true; moves && pass < PROJECTION_PASSES; pass++) {
      moves = false;
      let wall = this.newestWalls[node];
      for (let left = MOST_WALLS; left && wall !== NO_WALL; left--, wall = this.olderWalls[wall]) {
        const excess = -this.rise(wall) - this.allowances[wall];
        if (!(excess > 1e-9 * length)) continue;
        for (let i = 0; i < tip.length; i++) tip[i] += excess * normals[wall * tip.length + i];
        isBent = moves = true;
      }
    }
    if (!isBent) return true;
    const headway = distance(from, tip);
    if (!(headway > LEAST_HEADWAY * length)) return false;
    this.space.confine(interpolate(from, tip, length / headway, tip));
    return true;
  }

  /** Keeps the wall that blocked the edge, unless the edge does not head for it, and met it only because it curves. */
  private learnWall(node: number): boolean {
    const { size, bodies, variables } = this.space;
    const wall = this.allowances.length;
    const allowance = APPROACH * measureWall(bodies, variables, this.from, this.normal);
    for (let i = 0; i < size; i++) this.normals[wall * size + i] = this.normal[i];
    if (!(this.rise(wall) < -allowance)) return false;
    this.allowances.push(allowance);
    this.olderWalls.push(this.newestWalls[node]);
    this.newestWalls[node] = wall;
    return true;
  }

  /** How far the edge leads away from a wall. */
  private rise(wall: number): number {
    const { from, tip, normals } = this;
    let rise = 0;
    for (let i = 0; i < tip.length; i++) rise += normals[wall * tip.length + i] * (tip[i] - from[i]);
    return rise;
  }
}
