import type { Manifold } from '../manifold/manifold.ts';
import { grown, Rows } from '../math/buffers.ts';
import { addScaled, copy, dot, norm, scale } from '../math/vectors.ts';
import type { BodyChecker } from '../problem/bodies.ts';
import type { Variable } from '../problem/problem.ts';
import { distance } from './joint-space.ts';
import { edgeLength } from './knots.ts';
import { TangentString } from './tangent-string.ts';
import { WallFinder } from './wall-finder.ts';

export interface StepSize {
  /** The farthest that a knot may move. */
  readonly trust: number;
  /** A bend of curvature κ moves by about κ over this. */
  readonly damping: number;
  /** The longest that an edge may grow. */
  readonly longestEdge: number;
  /** How far the chain aims to stay from walls and bounds. */
  readonly clearance: number;
}

/** After this many drafts, or with this many pegs, a blocked place is held back instead of being pegged. */
const DRAFTS_WITH_PEGS = 5;
const MOST_PEGS = 160;
const BOUND_PASSES = 4;
/** Shares of the clearance: a knot that moved by less is not tested again, and a peg may push a knot this far. */
const NEGLIGIBLE = 0.3;
const MOST_PUSH = 0.5;
/** Around a place that is held back, each further knot takes this much more of its shift. */
const RAMP = 0.4;
/** A projection that is longer than this share of the shift has left the tangent space's neighbourhood. */
const LONGEST_CORRECTION = 0.6;

/**
 * Moves a chain of knots towards a shorter one, by cutting planes. A draft takes the step of a `TangentString` and is
 * projected. Each wall or bound that it meets becomes a peg for the next draft. Where pegs do not help, the knots stay
 * as they were, so the step always ends with a chain whose edges are all free.
 */
export class ChainStep {
  readonly draft: Rows;

  private readonly string: TangentString;
  private readonly walls: WallFinder;
  private readonly point: Float64Array;
  private readonly aim: Float64Array;
  private readonly normal: Float64Array;
  private readonly variables: readonly Variable[];
  private readonly basis: Float64Array;
  private knots: Rows;
  private size: StepSize = { trust: 0, damping: 0, longestEdge: 0, clearance: 0 };
  private bases = new Float64Array(0);
  /** For each knot: its aim, the aim that its draft came from, and the share of its shift that it may take. */
  private readonly aims: Rows;
  private readonly guesses: Rows;
  private shares = new Float64Array(0);
  /** For each knot, whether its draft is sound; and for each edge, whether it has been found free. */
  private isPlaced = new Uint8Array(0);
  private isCleared = new Uint8Array(0);
  private drafts = 0;

  constructor(
    private readonly manifold: Manifold,
    private readonly bodies: BodyChecker,
  ) {
    const { size, dimension, kernel } = manifold;
    this.string = new TangentString(size, dimension);
    this.walls = new WallFinder(bodies, kernel.system.variables);
    this.knots = this.draft = new Rows(size);
    this.guesses = new Rows(size);
    this.point = new Float64Array(size);
    this.aim = new Float64Array(size);
    this.normal = new Float64Array(size);
    this.aims = new Rows(size);
    this.variables = kernel.system.variables;
    this.basis = new Float64Array(size * dimension);
  }

  begin(knots: Rows, size: StepSize): void {
    const { basis, point, draft, guesses } = this;
    const { count } = knots;
    this.knots = knots;
    this.size = size;
    this.drafts = draft.count = guesses.count = 0;
    this.bases = grown(this.bases, count * basis.length).fill(0);
    this.shares = grown(this.shares, count).fill(1);
    this.isPlaced = grown(this.isPlaced, count).fill(1);
    this.isCleared = grown(this.isCleared, count).fill(1);
    for (let knot = 0; knot < count; knot++) {
      draft.add(knots.read(knot, point));
      guesses.add(point);
      if (knot && knot + 1 < count && this.manifold.tangentBasis(point, basis))
        this.bases.set(basis, knot * basis.length);
    }
    this.string.stretch(knots, this.bases, size.damping, size.trust);
  }

  /** Gives whether the draft is free. */
  tryDraft(): boolean {
    const { knots, isPlaced, isCleared } = this;
    this.drafts++;
    let passes = BOUND_PASSES;
    do this.takeAim();
    while (passes-- && this.mayPeg() && this.pegBounds());
    let isFree = true;
    for (let knot = 1; knot + 1 < knots.count; knot++) if (!this.place(knot)) isFree = false;
    for (let edge = 0; edge + 1 < knots.count; edge++) {
      if (isCleared[edge] || !isPlaced[edge] || !isPlaced[edge + 1]) continue;
      if (this.clear(edge)) isCleared[edge] = 1;
      else isFree = false;
    }
    return isFree;
  }

  wasHeldBack(): boolean {
    return this.shares.subarray(0, this.knots.count).includes(0);
  }

  private mayPeg(): boolean {
    return this.drafts <= DRAFTS_WITH_PEGS && this.string.pegs < MOST_PEGS;
  }

  /** Finds where the string now wants each knot. */
  private takeAim(): void {
    const { knots, string, point, aims } = this;
    if (this.drafts <= DRAFTS_WITH_PEGS + 1) string.settle(this.size.clearance);
    aims.count = 0;
    for (let knot = 0; knot < knots.count; knot++) {
      string.addShift(knot, this.shares[knot], knots.read(knot, point));
      aims.add(point);
    }
  }

  /** For each variable, pegs the knot that is aimed farthest past a bound. Gives whether there was any. */
  private pegBounds(): boolean {
    const { aims, variables } = this;
    let isPegged = false;
    for (let i = 0; i < variables.length; i++) {
      let worst = 0;
      let most = 0;
      for (let knot = 1; knot + 1 < aims.count; knot++) {
        const excess = Math.abs(excessOf(variables[i], aims.data[knot * aims.width + i]));
        if (excess <= most) continue;
        most = excess;
        worst = knot;
      }
      if (worst && this.pegBound(worst, i, aims.data[worst * aims.width + i])) isPegged = true;
    }
    return isPegged;
  }

  /** `value` is what the variable came to with the knot's present aim. */
  private pegBound(knot: number, variable: number, value: number): boolean {
    const { normal, knots, aims } = this;
    const { min, max } = this.variables[variable];
    const excess = excessOf(this.variables[variable], value);
    if (!excess) return false;
    const at = knot * knots.width + variable;
    const inset = Math.min(MOST_PUSH * this.size.clearance, (max - min) / 4);
    normal.fill(0)[variable] = -Math.sign(excess);
    const least = normal[variable] * (aims.data[at] - knots.data[at] - excess) + inset;
    return this.string.addPeg(knot, 0, normal, least);
  }

  /** Projects a knot's aim, unless that has hardly changed. Gives whether the knot's draft is within the bounds. */
  private place(knot: number): boolean {
    const { manifold, point, aim, guesses, isPlaced, isCleared } = this;
    const moves = this.shares[knot] > 0;
    const change = distance(this.aims.read(knot, aim), guesses.read(knot, point));
    if (isPlaced[knot] && change <= (moves ? NEGLIGIBLE * this.size.clearance : 0)) return true;
    guesses.write(knot, aim);
    isPlaced[knot] = isCleared[knot - 1] = isCleared[knot] = 0;
    const shift = distance(aim, this.knots.read(knot, point));
    copy(point, aim);
    if (moves && !manifold.project(point)) return this.holdBack(knot);
    if (distance(point, aim) > LONGEST_CORRECTION * shift + this.size.clearance)
      return this.pegInequality(knot) ? false : this.holdBack(knot);
    let isWithin = true;
    for (let i = 0; moves && i < point.length; i++) {
      if (!excessOf(this.variables[i], point[i])) continue;
      if (!this.mayPeg() || !this.pegBound(knot, i, point[i])) return this.holdBack(knot);
      isWithin = false;
    }
    this.draft.write(knot, point);
    isPlaced[knot] = Number(isWithin);
    return isWithin;
  }

  /** An inequality moves the aim back within the tangent space, and is a wall like any other. */
  private pegInequality(knot: number): boolean {
    const { normal, point, aim, knots } = this;
    if (!this.mayPeg() || !this.manifold.kernel.system.bands?.length) return false;
    copy(normal, point);
    addScaled(normal, -1, aim);
    scale(normal, 1 / norm(normal));
    addScaled(point, -1, knots.data, knot * knots.width);
    return this.string.addPeg(knot, 0, normal, Math.min(0, dot(normal, point)));
  }

  /** Gives whether an edge of the draft is free, and otherwise sees to it that the next draft differs there. */
  private clear(edge: number): boolean {
    const { draft, knots, bodies, walls, shares } = this;
    const { data, width } = draft;
    const { longestEdge, clearance } = this.size;
    if (!shares[edge] && !shares[edge + 1]) return true;
    if (edgeLength(draft, edge) <= Math.max(longestEdge, edgeLength(knots, edge))) {
      if (bodies.motionIsFree(data, data, edge * width, (edge + 1) * width)) return true;
      if (this.mayPeg()) {
        const share = bodies.blockedAt();
        pointOn(draft, edge, share, walls.blocked);
        const origin = pointOn(knots, edge, share, walls.guide);
        const guess = pointOn(this.guesses, edge, share, this.point);
        // Projection moves the knots too, so the peg counts from the draft that was blocked.
        addScaled(guess, -1, origin);
        addScaled(guess, -1, walls.blocked);
        const least = walls.find(clearance, MOST_PUSH * clearance) + dot(walls.normal, guess);
        if (Number.isFinite(least) && this.string.addPeg(edge, share, walls.normal, least)) return false;
      }
    }
    return this.holdBack(edge, edge + 1);
  }

  private holdBack(first: number, last = first): false {
    const { shares } = this;
    for (let knot = 0; knot < this.knots.count; knot++)
      shares[knot] = Math.min(shares[knot], RAMP * Math.max(0, first - knot, knot - last));
    return false;
  }
}

/** How far a value is past a bound, with its sign. A locked variable is the projection's to hold. */
function excessOf({ min, max, angle }: Variable, value: number): number {
  return angle || min === max ? 0 : value - Math.max(min, Math.min(max, value));
}

function pointOn({ data, width }: Rows, edge: number, share: number, out: Float64Array): Float64Array {
  for (let i = 0, at = edge * width; i < width; i++, at++)
    out[i] = data[at] + share * (data[at + width] - data[at]);
  return out;
}
