import { dot } from '../engine/math/arrays.ts';
import { POSE_SIZE } from '../engine/math/pose.ts';
import { triple } from '../engine/math/vector3.ts';
import { dragState } from '../engine/view/drag.ts';
import { Picture } from '../engine/view/picture.ts';
import { rowsOf } from '../engine/view/projector.ts';
import type { ViewChoice } from '../engine/view/stage.ts';
import type { Job } from './job.ts';
import { Painter } from './painter.ts';
import type { BesideNews, Probe, SceneRay } from './protocol.ts';

const TICKS_PER_BATCH = 8000;
const MOST_STATES = 30_000;
const SLIDE_MS = 8;
/** A slice is about 1 across. Within the first of these a state is on a ray, and within the second near it. */
const [ON_RAY, NEAR_RAY] = [0.008, 0.04];

class KeepingPainter extends Painter {
  readonly states: Float64Array[] = [];

  override node(state: Float64Array, parent: number, group: number, via?: Float64Array): void {
    if (this.states.length < MOST_STATES) this.states.push(state.slice());
    super.node(state, parent, group, via);
  }
}

/** The state space of the run on show, for the pane beside its workspace. The page asks for each batch. */
export class Beside {
  private readonly picture: Picture;
  private readonly painter: KeepingPainter;
  private opening: Pick<BesideNews, 'stage' | 'surface'>;
  private painted = 0;

  constructor(
    readonly workspace: Picture,
    private readonly job: Job,
    choice: ViewChoice,
    previous?: Beside,
  ) {
    this.picture = new Picture(workspace.viewed, { ...choice, mode: 'state' }, previous?.picture);
    const { stage, surface, projector, viewed } = this.picture;
    this.painter = new KeepingPainter(viewed.problem, projector);
    this.painter.states.push(...rowsOf(surface.states, viewed.problem.variables.length));
    this.opening = { stage, surface: surface === previous?.picture.surface ? undefined : surface };
  }

  next(): BesideNews {
    const { job, painter, picture, opening } = this;
    this.opening = {};
    this.painted = job.recording.play(this.painted, painter, TICKS_PER_BATCH);
    const hasMore = this.painted < job.recording.length;
    const trajectory = job.ended && !hasMore && job.trajectory();
    return { ...opening, ...painter.take(), hasMore, motion: trajectory ? picture.motion(trajectory) : null };
  }

  /** The first point of the mesh or node on a ray, or else the nearest, slid onto the ray where that can be done. */
  probe(ray: SceneRay): Probe | null {
    const { projector, viewed } = this.picture;
    const { problem, scenery } = viewed;
    const measure = (state: Float64Array): { state: Float64Array; depth: number; miss: number } => {
      const point = projector.place(state);
      const way = triple((i) => point[i] - ray.origin[i]);
      const depth = dot(way, ray.direction);
      return { state, depth, miss: Math.sqrt(Math.max(ON_RAY ** 2, dot(way, way) - depth ** 2)) };
    };
    const near = this.painter.states.map(measure).filter(({ miss }) => miss < NEAR_RAY);
    const best = near.sort((a, b) => a.miss - b.miss || a.depth - b.depth).at(0);
    if (!best || !scenery) return null;
    const slid = dragState(problem, projector, { end: 'start', state: [...best.state], ...ray }, SLIDE_MS);
    const state = slid ? Float64Array.from(slid) : best.state;
    const poses = new Float64Array(scenery.frameCount * POSE_SIZE);
    scenery.poses(state, poses);
    return { point: projector.place(state), poses: Float32Array.from(poses) };
  }
}
