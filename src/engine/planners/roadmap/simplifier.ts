import { MOST_COORDINATES, type Submanifold } from '../../kinds/rigid-body/submanifold.ts';
import type { Random } from '../../math/random.ts';
import { ORIENTATION, STATE_SIZE, turnBetween } from '../../math/se3.ts';
import { ORIGIN, plus, triple, vectorAt } from '../../math/vector3.ts';
import { EdgeMotion, type Edge } from './motions.ts';
import type { Roadmap } from './roadmap.ts';

/** About how many edges a route is cut into, so that a shortcut can begin within a long one. */
const PIECES = 24;
/** A change must gain this share of its stretch's length. */
const LEAST_GAIN = 1e-3;

/**
 * What a shortcut straightens. The paths of roadmaps mostly waste turning, which a whole shortcut seldom removes.
 * A `swerve` straightens the rotation and steps aside, since the turning may be what clears an obstacle. */
const MOVES = [
  'rotation',
  'swerve',
  'direct',
  'translation',
  'swerve',
  'rotation',
  'direct',
  'pose',
] as const;
/** So many attempts span the whole route, before shortcuts have pressed it against the obstacles. */
const OPENING = 24;
const OPENING_MOVES = ['rotation', 'swerve', 'swerve'] as const;
type Move = (typeof MOVES)[number];

/** Shortens a route on its submanifolds, by the partial shortcuts of Geraerts and Overmars. */
export class RouteSimplifier {
  /** The route after each gain. */
  readonly history: (readonly Edge[])[] = [];

  private edges: readonly Edge[];
  private attempts = 0;
  private readonly motion: EdgeMotion;
  private readonly coordinates = new Float64Array(MOST_COORDINATES);

  constructor(
    private readonly roadmap: Roadmap,
    route: readonly Edge[],
    private readonly random: Random,
  ) {
    this.motion = new EdgeMotion(roadmap);
    const total = this.lengthOf(route);
    this.edges = route.flatMap((edge) =>
      this.cut(edge, Math.ceil((PIECES * this.lengthOf([edge])) / total) || 1),
    );
  }

  /** Tries one shortcut. */
  attempt(): void {
    const { edges, random } = this;
    const isOpening = this.attempts < OPENING;
    const moves = isOpening ? OPENING_MOVES : MOVES;
    const move = moves[this.attempts++ % moves.length];
    const [a, b] = isOpening ? [0, edges.length] : [0, 1].map(() => random.below(edges.length + 1));
    const [first, end] = [Math.min(a, b), Math.max(a, b)];
    const stretch = edges.slice(first, end);
    // The way from an end onto the sets must not grow at their expense.
    const free = stretch.filter(({ group }) => group === this.roadmap.layers.length - 1).length;
    if (stretch.length < 2 || (free && free < stretch.length)) return;
    const shorter =
      move === 'direct'
        ? this.direct(stretch)
        : this.straightened(stretch, move, isOpening || random.below(2) ? 1 : 0.5);
    if (!shorter || !(this.lengthOf(shorter) < (1 - LEAST_GAIN) * this.lengthOf(stretch))) return;
    if (!shorter.every((edge) => this.roadmap.body.inBounds(edge.to) && this.motion.along(edge).isFree()))
      return;
    this.edges = edges.toSpliced(first, stretch.length, ...shorter);
    this.history.push(this.edges);
  }

  /** Turning counts once more, since a little of it adds next to nothing to a long move. */
  private lengthOf(edges: readonly Edge[]): number {
    const { radius } = this.roadmap.body.ball;
    return edges.reduce(
      (sum, edge) => sum + this.motion.along(edge).length() + radius * turnBetween(edge.from, edge.to),
      0,
    );
  }

  private cut(edge: Edge, count: number): Edge[] {
    const motion = this.motion.along(edge);
    const inner = Array.from({ length: count - 1 }, (_, i) => motion.at((i + 1) / count).slice());
    const states = [edge.from, ...inner, edge.to];
    return states.slice(1).map((to, i) => {
      return { from: states[i], to, group: edge.group, home: i < count - 1 ? edge.group : edge.home };
    });
  }

  /** One motion from end to end, on a submanifold that holds the whole stretch. */
  private direct(stretch: readonly Edge[]): Edge[] | null {
    const holdersOf = ({ group }: Edge): number[] => [group, ...this.roadmap.layers[group].parents];
    const group = holdersOf(stretch[0]).find((each) =>
      stretch.every((edge) => holdersOf(edge).includes(each)),
    );
    if (group === undefined) return null;
    const edge = { ...stretch[stretch.length - 1], from: stretch[0].from, group };
    return this.motion.along(edge).isFree() ? this.cut(edge, stretch.length) : null;
  }

  /** Draws each inner node a share of the way to the straight motion in SE(3), and back onto its submanifold. */
  private straightened(stretch: readonly Edge[], move: Move, share: number): Edge[] | null {
    const { anywhere, ball } = this.roadmap.body;
    const aside = move === 'swerve' ? triple(() => this.random.between(-ball.radius, ball.radius)) : ORIGIN;
    const last = stretch.length - 1;
    const lengths = stretch.map((edge) => this.lengthOf([edge]));
    const total = lengths.reduce((sum, length) => sum + length);
    const moved: Edge[] = [];
    let [from, travelled] = [stretch[0].from, 0];
    for (const [i, edge] of stretch.slice(0, last).entries()) {
      travelled += lengths[i];
      const straight = anywhere.interpolate(
        stretch[0].from,
        stretch[last].to,
        travelled / total,
        new Float64Array(STATE_SIZE),
      );
      const to = anywhere.interpolate(edge.to, straight, share, new Float64Array(STATE_SIZE));
      const bulge = 4 * (travelled / total) * (1 - travelled / total);
      if (move === 'rotation' || move === 'swerve') to.set(plus(vectorAt(edge.to), aside, bulge));
      if (move === 'translation') to.set(edge.to.subarray(ORIENTATION), ORIENTATION);
      const home = edge.group === stretch[i + 1].group ? edge.group : edge.home;
      if (!this.settle(to, this.roadmap.layers[home].submanifold)) return null;
      moved.push({ ...edge, from, to, home });
      from = to;
    }
    return [...moved, { ...stretch[last], from }];
  }

  private settle(state: Float64Array, submanifold: Submanifold): boolean {
    if (!(submanifold.locate(state, this.coordinates) < Infinity)) return false;
    submanifold.toState(this.coordinates, state);
    return true;
  }
}
