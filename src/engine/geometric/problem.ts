import { Manifold } from '../manifold/manifold.ts';
import { roundingAdvice } from '../manifold/mismatch.ts';
import { toleranceOf, type Traits } from '../manifold/tuning.ts';
import { withWorkingBands } from '../manifold/working-bands.ts';
import { measurePath, verifyPath } from '../path/verify.ts';
import type {
  Fault,
  Problem,
  ProblemFile,
  ProblemHeader,
  Settings,
  Trajectory,
  Variable,
  World,
} from '../problem/problem.ts';
import { startField } from '../problem/start-field.ts';
import { lowerDestination, type Destination, type DestinationEntry } from '../problem/place.ts';
import type { Scenery } from '../problem/scenery.ts';
import type { ConstraintSystem } from '../problem/system.ts';
import { hasScales, toScaled } from '../problem/units.ts';
import { compileSystem, type Instances } from './compile.ts';
import type { Places } from './places/places.ts';
import {
  checkedDelta,
  checkedTolerance,
  magnitudeOf,
  naturalDelta,
  problemSize,
  separation,
  unevenScaleNotes,
} from './scale.ts';
import { scaledDestination, scaledSystem } from './scaled-system.ts';
import { inFileUnits, situate, type Situation } from './situation.ts';

/** What does not depend on the ends. */
interface Compiled extends Instances {
  readonly header: ProblemHeader;
  readonly scenery: Scenery | undefined;
  readonly size: number;
  readonly delta: number;
  /** The same in scaled coordinates, where variables have a `scale`. */
  readonly scaled?: Instances;
}

/** A problem without dynamics whose states are points of a manifold given by equations. */
export class GeometricProblem implements Problem {
  readonly family = 'geometric';
  readonly name: string;
  readonly file: ProblemFile;
  readonly settings: Settings;
  readonly held: ProblemHeader['held'];
  readonly worlds: ProblemHeader['worlds'];
  readonly scenery: Scenery | undefined;
  readonly system: ConstraintSystem;
  readonly variables: readonly Variable[];
  /** For occasional use, at the problem's own δ. A planner borrows one of its own. */
  readonly manifold: Manifold;
  /** About the radius of the region that matters. */
  readonly size: number;
  readonly delta: number;
  /** How far off a constraint a waypoint may be, at the problem's own δ. */
  readonly tolerance: number;
  readonly start: Float64Array;
  /** With `goals`, one state of them near the start. A path may end at another. */
  readonly goal: Float64Array;
  /** Set for a problem with `goals` or `via`. */
  readonly places: Places | undefined;
  /** From start to goal in a straight line. */
  readonly distance: number;
  readonly dimension: number;
  readonly notes: readonly string[];
  /** Where variables have a `scale`: the problem in coordinates divided by it, in which planners and the verifier work. */
  readonly scaled: GeometricProblem | undefined;
  setupMs?: number;

  private readonly traits: Traits;
  private readonly situation: Situation;

  constructor(
    private readonly compiled: Compiled,
    private readonly givenStart: ArrayLike<number>,
    private readonly destination: Destination,
  ) {
    ({ name: this.name, file: this.file, settings: this.settings, held: this.held } = compiled.header);
    ({ scenery: this.scenery, size: this.size, delta: this.delta } = compiled);
    const { kernel, bodies } = compiled.manifold;
    // Ends that rest on the world change the bodies, for this problem alone.
    this.manifold = bodies ? compiled.manifold.among(bodies) : compiled.manifold;
    this.worlds = compiled.header.worlds;
    this.variables = kernel.system.variables;

    const setting = { delta: this.delta, size: this.size, tolerance: this.settings.tolerance };
    const scaled = (this.scaled = this.scaledTwin());
    const situation = (this.situation = scaled
      ? inFileUnits(scaled.situation, this.manifold, givenStart, destination, setting)
      : situate(this.manifold, givenStart, destination, setting));
    ({ start: this.start, goal: this.goal, places: this.places, traits: this.traits } = situation);
    const { bodies: own } = this.manifold;
    this.system = own === kernel.system.bodies ? kernel.system : { ...kernel.system, bodies: own };
    this.dimension = this.traits.dimension;
    this.tolerance = this.manifold.tolerance;
    this.distance = separation(this.variables, this.start, this.goal);
    this.notes = [
      ...(compiled.header.remarks ?? []),
      ...situation.notes,
      ...(this.settings.delta === undefined ? unevenScaleNotes(this.distance, this.delta) : []),
    ];
  }

  get advice(): string | undefined {
    return roundingAdvice(this.traits, this.tolerance);
  }

  /** A kernel instance for one run. Giving it back saves the next run from making one. */
  borrow(delta: number): Manifold {
    return this.lend(this.traits, this.stepOf({ delta }));
  }

  giveBack(manifold: Manifold): void {
    this.compiled.idle.keep(manifold);
  }

  verify({ points }: Trajectory, settings: Settings, giveUp?: () => boolean): Fault | null {
    if (this.scaled)
      return this.scaled.verify({ points: toScaled(this.variables, points) }, settings, giveUp);
    const size = this.variables.length;
    const tolerance = this.toleranceOf(settings);
    if (tolerance < this.situation.leastTolerance)
      return this.withSettings(settings).verify({ points }, settings, giveUp);
    // Redundant equations disagree at waypoints that are further off than the planners leave them.
    const isLoose = this.traits.redundant && tolerance > toleranceOf(this.traits, this.stepOf(settings));
    const mismatch = isLoose ? Math.max(tolerance / 4, this.traits.mismatch ?? 0) : this.traits.mismatch;
    const fault =
      verifyPath(
        this.manifold.tune({ ...this.traits, tolerance, mismatch }, this.stepOf(settings)),
        this.start,
        this.places?.goals ? points.subarray(-size) : this.goal,
        points,
        giveUp,
      ) ?? this.places?.fault(points, size);
    this.manifold.tune(this.traits, this.delta);
    return fault ?? null;
  }

  length({ points }: Trajectory): number {
    return measurePath(
      (this.scaled ?? this).manifold,
      this.scaled ? toScaled(this.variables, points) : points,
    );
  }

  withSettings(settings: Settings): GeometricProblem {
    const tolerance = this.toleranceOf(settings);
    const isOwn = settings.tolerance === undefined || tolerance === this.traits.tolerance;
    if (isOwn && tolerance >= this.situation.leastTolerance) return this;
    const header = { ...this.compiled.header, settings: { ...this.settings, tolerance } };
    const manifold = new Manifold(this.manifold.kernel).among(this.compiled.manifold.bodies);
    const { scaled: shared } = this.compiled;
    const scaled = shared && { ...shared, manifold: new Manifold(shared.manifold.kernel) };
    return new GeometricProblem(
      { ...this.compiled, header, manifold, scaled },
      this.givenStart,
      this.destination,
    );
  }

  inWorld({ file, scenery, bodies }: World): GeometricProblem | undefined {
    // A kernel that was compiled without bodies never asks about them.
    if (bodies && !this.manifold.kernel.system.bodies) return undefined;
    const header = { ...this.compiled.header, file };
    const compiled = { ...this.compiled, header, scenery, manifold: this.manifold.among(bodies) };
    return new GeometricProblem(compiled, this.givenStart, this.destination);
  }

  withEnds(start: ArrayLike<number>, goal: ArrayLike<number>): GeometricProblem {
    const file = without(this.file, ['goals']);
    const header = {
      ...this.compiled.header,
      file: { ...file, start: startField(this, start), goal: Array.from(goal) },
    };
    return new GeometricProblem({ ...this.compiled, header }, start, {
      ...this.destination,
      goal: { state: goal },
    });
  }

  /** The same compiled problem with another start, and other `goal`, `goals` and `via` as a file holds them. */
  withPlaces(start: ArrayLike<number>, entry: DestinationEntry): GeometricProblem {
    const file = {
      ...without(this.file, ['goal', 'goals', 'via']),
      start: startField(this, start),
      ...entry,
    };
    const header = { ...this.compiled.header, file };
    return new GeometricProblem({ ...this.compiled, header }, start, lowerDestination(entry, this.system));
  }

  /** A part of the way, between states that are known to be sound. With `places`, it may end at any of their goals. */
  leg(start: Float64Array, goal: Float64Array, places?: Places): GeometricProblem {
    const ends = { start, goal, places, distance: separation(this.variables, start, goal) };
    return Object.assign(Object.create(GeometricProblem.prototype) as GeometricProblem, this, ends);
  }

  private scaledTwin(): GeometricProblem | undefined {
    const { compiled, variables } = this;
    if (!compiled.scaled) return undefined;
    const bodies = compiled.manifold.bodies?.inUnits(variables.map(({ scale = 1 }) => scale));
    const manifold = compiled.scaled.manifold.among(bodies);
    const twin = { ...compiled, idle: compiled.scaled.idle, manifold, scaled: undefined };
    return new GeometricProblem(
      twin,
      toScaled(variables, this.givenStart),
      scaledDestination(compiled.manifold.kernel.system, this.destination),
    );
  }

  private stepOf({ delta = this.delta }: Settings): number {
    return delta === this.delta
      ? delta
      : checkedDelta(delta, this.traits.magnitude, this.distance, this.variables.length);
  }

  private toleranceOf(settings: Settings): number {
    const delta = this.stepOf(settings);
    return (
      checkedTolerance(settings.tolerance, delta, this.traits.magnitude) ?? toleranceOf(this.traits, delta)
    );
  }

  private lend(traits: Traits, delta: number): Manifold {
    const manifold = this.compiled.idle.take() ?? new Manifold(this.manifold.kernel);
    manifold.bodies = this.system.bodies;
    return manifold.tune(traits, delta);
  }
}

function without(file: ProblemFile, keys: readonly string[]): ProblemFile {
  return Object.fromEntries(Object.entries(file).filter(([key]) => !keys.includes(key))) as ProblemFile;
}

/** Compiles a system, finds its rank and scale, and snaps and checks the ends. */
export function buildGeometricProblem(
  header: ProblemHeader,
  system: ConstraintSystem,
  start: ArrayLike<number>,
  destination: Destination,
  scenery?: Scenery,
): GeometricProblem {
  const { variables } = system;
  const scaleFor = (goal: ArrayLike<number>): Pick<Compiled, 'size' | 'delta'> => {
    const size = problemSize(variables, start, goal);
    const wanted = header.settings.delta ?? naturalDelta(variables, size);
    const distance = separation(variables, start, goal);
    return {
      size,
      delta: checkedDelta(
        wanted,
        magnitudeOf(toScaled(variables, start), toScaled(variables, goal)),
        distance,
        variables.length,
      ),
    };
  };
  const ends = [start, 'state' in destination.goal ? destination.goal.state : start];
  const scale = scaleFor(ends[1]);
  const working = withWorkingBands(system, { delta: scale.delta, ends });
  const scaled = hasScales(variables) ? compileSystem(scaledSystem(working)) : undefined;
  const compiled = { header, scenery, ...scale, ...compileSystem(working), scaled };
  const problem = new GeometricProblem(compiled, start, destination);
  if (!problem.places?.goals) return problem;
  // Bounds may be far wider than the query, which shows only once a goal state is known.
  const closer = scaleFor(problem.goal);
  return closer.delta < scale.delta
    ? new GeometricProblem({ ...compiled, ...closer }, start, destination)
    : problem;
}
