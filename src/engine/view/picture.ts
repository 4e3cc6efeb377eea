import { WORLD } from '../collision/shape.ts';
import { POSE_SIZE } from '../math/pose.ts';
import { triple } from '../math/vector3.ts';
import type { Trajectory } from '../problem/problem.ts';
import type { Scenery } from '../problem/scenery.ts';
import { fitsAxes, spareObstacle, stageBoxes } from './boxes.ts';
import { chooseDirection } from './direction.ts';
import { dragManifoldOf } from './drag-manifold.ts';
import { withEnclosuresOpen } from './enclosure.ts';
import { extentOf, longestSide, padded, solidExtents } from './extent.ts';
import { rowsOf, sliceProjector, traceProjector, type Projector } from './projector.ts';
import type { Bodies, Extent, Motion, Placement, Stage, Surface, ViewChoice, ViewMode } from './stage.ts';
import { unitScales } from './subspace.ts';
import { meshSurface, type SurfaceRequest } from './surface.ts';
import { robotSurroundings } from './surroundings.ts';
import type { ViewedProblem } from './viewed-problem.ts';

/** Without a surface to frame, a slice shows this many steps round the ends, within the bounds. */
const STEPS_IN_VIEW = 20;
/** The most numbers spent on the poses of a motion. */
const POSE_BUDGET = 4e6;

function chooseAxes({ problem, view, tipVariables }: ViewedProblem, choice: ViewChoice): number[] {
  const names = problem.variables.map(({ name }) => name);
  const indices = (axes: readonly string[] = []): number[] => [
    ...new Set(axes.map((name) => names.indexOf(name))),
  ];
  const given = [indices(choice.axes), indices(view.axes)].find((axes) => axes.length && !axes.includes(-1));
  // The rates of a problem with dynamics follow its positions.
  const rates = problem.family === 'dynamic' ? [0, names.length / 2, names.length / 2 + 1] : [];
  return (given ?? [...new Set([...tipVariables, ...rates, ...names.keys()])])
    .filter((axis) => axis < names.length)
    .slice(0, 3);
}

function slicePlacement({ problem }: ViewedProblem, axes: readonly number[]): Placement {
  const chosen = axes.map((axis) => problem.variables[axis]);
  const scales = unitScales(
    chosen.map(({ min, max }) => max - min),
    problem.family === 'dynamic',
  );
  return {
    origin: triple((i) => (chosen[i] ? (chosen[i].min + chosen[i].max) / 2 : 0)),
    scale: triple((i) => scales[i] ?? 1),
  };
}

function posesOf(scenery: Scenery, states: readonly Float64Array[]): Float32Array {
  const one = new Float64Array(scenery.frameCount * POSE_SIZE);
  const all = new Float32Array(states.length * one.length);
  states.forEach((state, i) => {
    scenery.poses(state, one);
    all.set(one, i * one.length);
  });
  return all;
}

function bodiesOf(scenery: Scenery, start: Float64Array, goal: Float64Array): Bodies {
  const bodies = { solids: scenery.solids, start: posesOf(scenery, [start]), goal: posesOf(scenery, [goal]) };
  return withEnclosuresOpen(bodies, posesOf(scenery, [start.map((value, i) => value + 1 / (i + 2))]));
}

/** One problem in one view: what stands still, and where states go. */
export class Picture {
  readonly viewed: ViewedProblem;
  readonly projector: Projector;
  /** The projector of the state-space view, whichever view this is. */
  readonly slice: Projector;
  readonly surface: Surface;
  readonly stage: Stage;

  private readonly mode: ViewChoice['mode'];
  /** The bodies in view. */
  private readonly scenery: Scenery | null;
  /** The variables that lie along the scene's axes. */
  private readonly along: readonly number[];
  private readonly surfaceKey: string;

  /** The surface of the `previous` picture is kept if it would come out the same. */
  constructor(viewed: ViewedProblem, choice: ViewChoice, previous?: Picture) {
    const { problem, view, scenery } = viewed;
    const axes = chooseAxes(viewed, choice);
    this.viewed = viewed;
    this.mode = choice.mode ?? view.mode;
    this.scenery = this.mode === 'state' ? null : scenery;
    this.slice = sliceProjector(problem.variables, axes, slicePlacement(viewed, axes));
    this.projector = this.scenery ? traceProjector(this.scenery) : this.slice;
    this.along = this.scenery ? viewed.tipVariables : axes;
    this.surfaceKey = this.keyOfSurface();
    this.surface =
      previous?.surfaceKey === this.surfaceKey ? previous.surface : meshSurface(this.surfaceRequest());
    this.stage = this.buildStage();
  }

  motion({ points, times }: Trajectory): Motion {
    const { problem } = this.viewed;
    const all = rowsOf(points, problem.variables.length);
    let travelled = 0;
    const lengths = all.map(
      (row, i) => (travelled += i ? Math.hypot(...row.map((value, j) => value - all[i - 1][j])) : 0),
    );
    const marks = times ? Array.from(times, (time) => time - times[0]) : lengths;
    const total = marks[marks.length - 1];
    const stride = Math.ceil((all.length * (this.scenery?.frameCount ?? 1) * POSE_SIZE) / POSE_BUDGET);
    const isKept = (_: unknown, i: number): boolean => i % stride === 0 || i === all.length - 1;
    const rows = all.filter(isKept);
    return {
      shares: Float32Array.from(marks.filter(isKept), (mark) => (total ? mark / total : 1)),
      duration: times ? total : null,
      points: Float32Array.from(rows.flatMap((row) => this.projector.place(row))),
      poses: this.scenery ? posesOf(this.scenery, rows) : new Float32Array(),
      periods: this.projector.periods,
    };
  }

  private surfaceRequest(): SurfaceRequest | null {
    const { viewed, along } = this;
    const { system, start, goal, family } = viewed.problem;
    if (!system) return null;
    return {
      system,
      variables: this.scenery ? along : [...new Set([...along, ...system.variables.keys()])],
      axisCount: along.length,
      placement: this.projector.placement,
      unlike: family === 'dynamic',
      seeds: [start, goal],
      boxes: system.boxes.filter((box) => !fitsAxes(viewed, box, along)),
      cut: viewed.view.cut,
    };
  }

  /** The file without what is dragged about and has no part in the surface. */
  private keyOfSurface(): string {
    const { viewed, along } = this;
    const { file, system } = viewed.problem;
    const drawn = system?.boxes.filter((box) => fitsAxes(viewed, box, along)).map(({ field }) => field[1]);
    const obstacles = Array.isArray(file.obstacles)
      ? file.obstacles.filter((_, i) => !drawn?.includes(i))
      : [];
    const ignored = { start: 0, goal: 0, planner: 0, name: 0, description: 0 };
    return JSON.stringify([{ ...file, ...ignored, obstacles }, along, !this.scenery]);
  }

  private buildStage(): Stage {
    const { viewed, projector, scenery, surface, along } = this;
    const { problem, view } = viewed;
    const { placement } = projector;
    const [start, goal] = [projector.place(problem.start), projector.place(problem.goal)];
    const bodies = scenery && bodiesOf(scenery, problem.start, problem.goal);
    const extent = this.extent(extentOf(start, goal), bodies);
    const flat = along.length < 3 && (!bodies || this.isPlanar(bodies, extent));
    const layout = {
      placement,
      extent,
      start,
      goal,
      bodies,
      flat,
      boxes: stageBoxes(viewed, along, placement, extent),
    };
    const mode = scenery ? 'workspace' : 'state';
    const modes: ViewMode[] = viewed.scenery ? ['workspace', 'state'] : ['state'];
    return {
      ...layout,
      mode,
      modes,
      isPaired: scenery !== null && this.mode === 'both',
      axes: this.slice.axes.map((axis) => problem.variables[axis].name),
      from: chooseDirection(
        mode === (view.mode === 'state' ? 'state' : modes[0]) ? view.from : undefined,
        layout,
        surface,
      ),
      draggable: (['start', 'goal'] as const).filter((end) => dragManifoldOf(problem, end)),
      groups: problem.groups ?? ['Start tree', 'Goal tree'],
      overlay: (scenery && problem.overlay) ?? null,
      spareObstacle: spareObstacle(viewed, along, layout, surface),
    };
  }

  private extent(ends: Extent, bodies: Bodies | null): Extent {
    const { free, blocked, freeCurve, blockedCurve } = this.surface;
    const lists: ArrayLike<number>[] = [
      ends.low,
      ends.high,
      free.positions,
      blocked.positions,
      freeCurve,
      blockedCurve,
    ];
    const { view, problem } = this.viewed;
    if (bodies && view.focus) return extentOf(...view.focus);
    if (bodies && problem.file.kind === 'mechanism') {
      const { low, high } = robotSurroundings(bodies);
      lists.push(low, high);
    } else if (bodies) {
      lists.push(solidExtents(bodies).flatMap(({ low, high }) => [...low, ...high]));
      lists.push(problem.overlay?.vertices.flatMap(({ lines }) => lines.flat(2)) ?? []);
    } else if (!free.positions.length && !freeCurve.length) {
      const { low, high } = this.surroundings(ends);
      lists.push(low, high);
    }
    const extent = extentOf(...lists);
    return longestSide(extent) > 0 ? extent : padded(extent, 0.5);
  }

  /** The bounds of a slice, or where they are wide the part that a tree is likely to reach. */
  private surroundings(ends: Extent): Extent {
    const { variables, delta } = this.viewed.problem;
    const { axes, placement } = this.projector;
    const reach = triple((i) =>
      i < axes.length ? ((variables[axes[i]].max - variables[axes[i]].min) * placement.scale[i]) / 2 : 0,
    );
    const margin = Math.max(
      longestSide(ends) / 2,
      STEPS_IN_VIEW * delta * Math.max(...placement.scale.slice(0, axes.length)),
    );
    const { low, high } = padded(ends, margin);
    const isSnug = (i: number): boolean => reach[i] < 0.75 * (high[i] - low[i]);
    return {
      low: triple((i) => (isSnug(i) ? -reach[i] : Math.max(low[i], -reach[i]))),
      high: triple((i) => (isSnug(i) ? reach[i] : Math.min(high[i], reach[i]))),
    };
  }

  /** Whether every frame keeps to one level in both ends, and the scene is thin. */
  private isPlanar({ solids, start, goal }: Bodies, extent: Extent): boolean {
    const levels = solids.flatMap(({ frame }) =>
      frame === WORLD ? [] : [start, goal].map((poses) => poses[frame * POSE_SIZE + 11]),
    );
    const size = longestSide(extent);
    return (
      levels.every((level) => Math.abs(level - levels[0]) < 1e-6 * size) &&
      extent.high[2] - extent.low[2] < size / 2
    );
  }
}
