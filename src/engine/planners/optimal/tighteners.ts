import type { GeometricProblem } from '../../geometric/problem.ts';
import type { Random } from '../../math/random.ts';
import { ChainShortener, QUICK_LEVELS, THOROUGH_LEVELS } from '../../path/chain-shortener.ts';
import { costOf } from '../../path/cost.ts';
import { JointSpace } from '../../path/joint-space.ts';
import { LocalPlanner } from '../../path/local-planner.ts';
import { QUICK, RouteShortener, THOROUGH } from '../../path/route-shortener.ts';
import { PathSmoother } from '../../path/smoother.ts';
import type { BodyChecker } from '../../problem/bodies.ts';
import type { Settings } from '../../problem/problem.ts';

/** Makes a verified path cheaper, a slice at a time. */
export interface Tightener {
  /** Gives whether the work is done. */
  advance(): boolean;
  /** The best so far. */
  path(): Float64Array;
  release?(): void;
}

function onManifold(
  problem: GeometricProblem,
  points: Float64Array,
  settings: Settings,
  random: Random,
): Tightener {
  const manifold = problem.borrow(Number(settings.delta));
  const smoother = new PathSmoother(new LocalPlanner(manifold), costOf(problem.system), random);
  smoother.load(points);
  function* sweeps(): Generator<void> {
    while (settings.smooth ? !smoother.isTaut : smoother.isRough) yield* smoother.sweep();
  }
  const work = sweeps();
  return {
    advance: () => Boolean(work.next().done),
    path: () => smoother.path.slice(),
    release: () => problem.giveBack(manifold),
  };
}

function amongBodies(
  problem: GeometricProblem,
  bodies: BodyChecker,
  points: Float64Array,
  settings: Settings,
  random: Random,
): Tightener {
  const manifold = problem.borrow(Number(settings.delta));
  const levels = settings.smooth ? THOROUGH_LEVELS : QUICK_LEVELS;
  const shortener = new ChainShortener(manifold, bodies, points, { size: problem.size, levels, random });
  return {
    advance: () => shortener.advance(),
    path: () => shortener.path((trajectory) => problem.verify(trajectory, settings)),
    release: () => problem.giveBack(manifold),
  };
}

/** A route that winds too much for one taut string is left to `fallback`, which is slower but always gains. */
function byStraightEdges(
  space: JointSpace,
  points: Float64Array,
  settings: Settings,
  fallback: (points: Float64Array) => Tightener,
): Tightener {
  const shortener = new RouteShortener(space, space.routeOf(points), settings.smooth ? THOROUGH : QUICK);
  const path = (): Float64Array => space.waypoints(shortener.route, Number(settings.delta));
  let successor: Tightener | undefined;
  return {
    advance() {
      if (successor) return successor.advance();
      const isDone = shortener.advance();
      if (isDone && shortener.isOutOfPegs) successor = fallback(path());
      return isDone && !successor;
    },
    path: () => successor?.path() ?? path(),
    release: () => successor?.release?.(),
  };
}

/** Whether bodies are the only obstacles, and length the only cost. */
export function knowsWalls({ bodies, cost, boxes, conditions }: GeometricProblem['system']): boolean {
  return bodies !== undefined && !cost && !boxes.length && !conditions.length;
}

/** A thorough one if `smooth` is set, and otherwise a quick one. */
export function tightenerFor(
  problem: GeometricProblem,
  points: Float64Array,
  settings: Settings,
  random: Random,
): Tightener {
  const { bodies } = problem.system;
  if (!bodies || !knowsWalls(problem.system)) return onManifold(problem, points, settings, random);
  const byChain = (path: Float64Array): Tightener => amongBodies(problem, bodies, path, settings, random);
  const space = JointSpace.of(problem.system);
  return space ? byStraightEdges(space, points, settings, byChain) : byChain(points);
}
