import { MOST_COORDINATES } from '../../kinds/rigid-body/submanifold.ts';
import type { Random } from '../../math/random.ts';
import { STATE_SIZE } from '../../math/se3.ts';
import type { RoadmapGraph } from './graph.ts';
import { Neighbourhood } from './neighbourhood.ts';
import type { Roadmap } from './roadmap.ts';

/** The longest branch, as a share of the problem's size. */
const STRIDE = 0.1;
/** Makes A* keep the motion that meets no constraint set short. */
const PENALTY = 100;

/** An RRT in SE(3) from an end that lies on no submanifold. Each of its nodes tries to land on every one. */
export class Approach {
  private readonly tree: Neighbourhood;
  /** The group of free motion, which is the last. */
  private readonly group: number;
  /** The newest node, and the layer that it is to try next. */
  private newest: number;
  private layer = 0;
  private readonly z = new Float64Array(MOST_COORDINATES);
  private readonly from = new Float64Array(STATE_SIZE);
  private readonly target = new Float64Array(STATE_SIZE);
  private readonly to = new Float64Array(STATE_SIZE);

  /** Arcs lead away from the start and towards the goal, so that no route leaves the sets and comes back. */
  constructor(
    private readonly roadmap: Roadmap,
    private readonly graph: RoadmapGraph,
    root: number,
    private readonly outwards: boolean,
  ) {
    this.group = roadmap.layers.length - 1;
    this.tree = new Neighbourhood(roadmap.body.anywhere, 1);
    this.tree.add(root, graph.states.read(root, this.from));
    this.newest = root;
  }

  step(random: Random): void {
    if (this.layer < this.group) this.land(this.layer++);
    else this.extend(random);
  }

  private extend(random: Random): void {
    const { body } = this.roadmap;
    const { tree, target, z } = this;
    const stride = STRIDE * body.size;
    body.anywhere.ranges.forEach(([low, high], i) => (z[i] = random.between(low, high)));
    body.anywhere.embed(z, target);
    tree.findAtLeast(target, stride, 1);
    const nearest = tree.nodeOf(tree.members[0]);
    this.graph.states.read(nearest, this.from);
    body.anywhere.interpolate(this.from, target, Math.min(1, stride / tree.distances[0]), this.to);
    if (!this.branch(nearest, this.group)) return;
    this.newest = this.graph.nodeCount - 1;
    this.layer = 0;
    tree.add(this.newest, this.to);
  }

  private land(group: number): void {
    const { submanifold } = this.roadmap.layers[group];
    submanifold.locate(this.graph.states.read(this.newest, this.from), this.z);
    submanifold.toState(this.z, this.to);
    if (this.branch(this.newest, group)) this.roadmap.attach(this.graph, this.graph.nodeCount - 1, group);
  }

  /** Adds `to` as a node of the group if the body can move there from the parent, whose state is in `from`. */
  private branch(parent: number, group: number): boolean {
    const { graph, from, to } = this;
    const { body } = this.roadmap;
    if (!body.isFree(to) || !body.canMove(body.anywhere, from, to)) return false;
    const node = graph.addNode(to, group);
    const cost = PENALTY * body.anywhere.distance(from, to);
    if (this.outwards) graph.addArc(parent, node, this.group, cost);
    else graph.addArc(node, parent, this.group, cost);
    return true;
  }
}
