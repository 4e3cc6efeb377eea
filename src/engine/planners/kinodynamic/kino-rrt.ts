import { torqueLimits, type DynamicProblem } from '../../kinds/mechanism/dynamics/model.ts';
import {
  CLASSICAL,
  EULER,
  HEUN,
  RungeKutta,
  type Method,
} from '../../kinds/mechanism/dynamics/runge-kutta.ts';
import { StateSpace } from '../../kinds/mechanism/dynamics/state-space.ts';
import { MOST_DRIFT } from '../../kinds/mechanism/dynamics/verify.ts';
import { rounded } from '../../manifold/ends.ts';
import { Rows } from '../../math/buffers.ts';
import type { Random } from '../../math/random.ts';
import { copy } from '../../math/vectors.ts';
import type { Counts, PlannerDefinition, Stop } from '../base/planner.ts';
import { Forest } from './forest.ts';
import { objectiveOf } from './optimise/objective.ts';
import { ACTIONS, BETA, HOLD, OPTIMISE, RATE_WEIGHT, STEP, TORQUE } from './parameters.ts';
import { RandomSteering } from './random-steering.ts';
import { Search } from './search.ts';
import { goesOn, stepTime, timeDirection, type Branch, type Simulator } from './simulator.ts';

const METHODS: Readonly<Record<string, Method>> = { euler: EULER, heun: HEUN, rk4: CLASSICAL };
/** Trees that have left the manifold are given this many nodes in which to meet. */
const MOST_DRIFTED_NODES = 5000;

/** Samples the box of all states and integrates Eq. 6 alone, so nothing holds a state on the manifold. */
class AmbientSimulator implements Simulator {
  readonly state: Float64Array;
  readonly chart = 0;
  readonly trail: Rows;
  seconds = 0;
  /** The largest residual at the end of any motion. */
  drift = 0;

  private readonly previous: Float64Array;
  private readonly low: Float64Array;
  private readonly high: Float64Array;

  constructor(
    { variables }: DynamicProblem,
    private readonly space: StateSpace,
    private readonly integrator: RungeKutta,
    private readonly delta: number,
    private readonly random: Random,
  ) {
    this.state = space.vector();
    this.previous = space.vector();
    this.trail = new Rows(space.size);
    this.low = space.weigh(Float64Array.from(variables, ({ min }) => min));
    this.high = space.weigh(Float64Array.from(variables, ({ max }) => max));
  }

  plant(): number {
    return this.chart;
  }

  sample(_group: number, out: Float64Array): void {
    for (let i = 0; i < out.length; i++) out[i] = this.random.between(this.low[i], this.high[i]);
  }

  simulate(from: Branch, action: Float64Array, seconds: number): boolean {
    const { space, state, previous, trail } = this;
    copy(state, from.state);
    this.seconds = 0;
    trail.count = 0;
    for (let steps = 0; goesOn(steps, this.seconds, seconds); steps++) {
      if (steps > 0) trail.add(state);
      copy(previous, state);
      space.evaluate(state, action);
      const h = stepTime(space.rate, this.delta, seconds - this.seconds);
      this.integrator.advance(state, action, timeDirection(from) * h);
      if (!space.canMove(previous, state)) return false;
      this.seconds += h;
    }
    this.drift = Math.max(this.drift, space.drift(state));
    return true;
  }

  counts(): Counts {
    return { drift: this.drift };
  }

  bytes(): number {
    return 0;
  }
}

/** Refining a drifted motion would hide what this planner is here to show. */
function verdict(drift: number, nodes: number, met: boolean): Stop | null {
  if (drift <= MOST_DRIFT || (!met && nodes < MOST_DRIFTED_NODES)) return null;
  const finding = `drifted up to ${rounded(drift)} off the state manifold, where the loops no longer close`;
  const message = `The trees ${met ? 'met, but' : 'have not met, and'} have ${finding}. kino-atlas-rrt stays on it.`;
  return { status: 'exhausted', message };
}

export const kinoRrt: PlannerDefinition<DynamicProblem> = {
  name: 'kino-rrt',
  title: 'Plain kinodynamic RRT',
  summary: 'Integrates without the constraints, so on a closed chain its trees drift off the state manifold.',
  family: 'dynamic',
  parameters: [
    TORQUE,
    OPTIMISE,
    {
      key: 'integrator',
      label: 'Integrator',
      help: 'Of order 1, 2 or 4. A higher order slows the drift, but does not stop it.',
      type: 'choice',
      choices: Object.keys(METHODS),
      fallback: 'euler',
    },
    BETA,
    STEP,
    HOLD,
    ACTIONS,
    RATE_WEIGHT,
  ],
  create(problem, settings, context) {
    const { delta, beta, hold, actions, rateWeight } = settings as Record<string, number>;
    const { random, sink } = context;
    const space = new StateSpace(problem.model, rateWeight, torqueLimits(problem.motors, settings));
    const integrator = new RungeKutta(space, METHODS[String(settings.integrator)]);
    const simulator = new AmbientSimulator(problem, space, integrator, delta, random);
    const forest = new Forest(space, sink);
    const parts = { space, simulator, hold, forest, random };
    const steering = new RandomSteering(parts, actions);
    const objection = (met: boolean): Stop | null => verdict(simulator.drift, forest.count, met);
    const objective = objectiveOf(settings.optimise, space.motorCount);
    return new Search(problem, { ...parts, steering, beta, objective, objection }, context);
  },
};
