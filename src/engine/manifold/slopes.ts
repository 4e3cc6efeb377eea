// What a residual is divided by to give a distance, where its own gradient will not do.
import type { NodeId } from '../formula/graph.ts';
import type { Random } from '../math/random.ts';
import { addScaled, norm } from '../math/vectors.ts';
import { Linearisation } from './linearisation.ts';
import type { Manifold } from './manifold.ts';
import { termsOf } from './working-equations.ts';

const SAMPLES_PER_END = 2;
/** In units of δ. */
const NEIGHBOURHOOD = 10;
/** An equation that changes by less than this share of its largest term is an identity with rounded numbers. */
const CANCELLED = 1e-3;
/** Interpreting a larger graph would hold up loading. */
const MOST_NODES = 50_000;
/** The share of its typical size below which a gradient counts as vanishing. */
const VANISHING = 0.25;

/** For each row. */
export interface Slopes {
  /** The slope that its units give it, or 0 if its scale is the user's choice. */
  readonly known: Float64Array;
  /** The same, or else a share of its gradient's typical norm near the ends. */
  readonly usual: Float64Array;
}

export function randomPointNear(centre: Float64Array, radius: number, random: Random): Float64Array {
  const point = new Float64Array(centre.length);
  random.inBall(radius, point);
  addScaled(point, 1, centre);
  return point;
}

/** For each node, how fast its terms change among the points if they all but cancel, or else 0. */
function cancelledSlopes(
  { kernel }: Manifold,
  nodes: readonly NodeId[],
  points: readonly Float64Array[],
): number[] {
  const { graph } = kernel.system;
  if (graph.nodes.length > MOST_NODES) return nodes.map(() => 0);
  const terms = nodes.map((node) => termsOf(graph, node));
  const [first, ...others] = points.map((point) => graph.evaluate(terms.flat(), point));
  const distances = points.slice(1).map((point) => norm(point.map((value, i) => value - points[0][i])));
  const rates = first.map((value, at) =>
    Math.max(...others.map((other, k) => Math.abs(other[at] - value) / distances[k])),
  );
  let at = 0;
  return terms.map(({ length }, i) => {
    const ofTerms = rates.slice(at, (at += length));
    const fastest = ofTerms.reduce((a, b) => Math.max(a, b));
    if (graph.constantValue(nodes[i]) !== undefined) return 1;
    return ofTerms[0] < CANCELLED * fastest && fastest < Infinity ? fastest : 0;
  });
}

export function findSlopes(manifold: Manifold, ends: readonly Float64Array[], random: Random): Slopes {
  const { constraints, bands } = manifold.kernel.jacobian;
  const points = ends.flatMap((end) =>
    Array.from({ length: SAMPLES_PER_END }, () =>
      randomPointNear(end, NEIGHBOURHOOD * manifold.delta, random),
    ),
  );
  const norms = points.map((point) => new Linearisation(manifold, point).gradientNorms);
  const cancelled = cancelledSlopes(
    manifold,
    constraints.map(({ node }) => node),
    points,
  );
  const known = Float64Array.from(
    constraints,
    ({ usualSlope }, i) => usualSlope ?? (bands[i] ? 0 : cancelled[i]),
  );
  const usual = known.map((slope, i) => {
    const finite = norms.map((sample) => sample[i]).filter(Number.isFinite);
    return slope || VANISHING * (finite.sort((a, b) => a - b)[finite.length >> 1] ?? 0);
  });
  return { known, usual };
}
