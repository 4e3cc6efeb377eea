import { nearness, rounded } from '../../manifold/ends.ts';
import type { Manifold } from '../../manifold/manifold.ts';
import { hypot } from '../../math/elementary.ts';
import { wrapped } from '../../math/metric.ts';
import { Random } from '../../math/random.ts';
import type { Place, PlaceBand } from '../../problem/system.ts';
import { turnOf } from '../../problem/units.ts';
import { Relations, type Demands } from './relations.ts';

/** In units of δ: what a descent aims for, how far inside an inequality, and from where projection may finish it. */
const PRECISION = 1e-8;
const INSET = 1e-6;
const NEARLY = 0.1;
/** A state that is drawn may use this share of what the verifier allows, as a target with rounded numbers needs. */
const DRAWN_SLACK = 0.3;
/** A loose `tolerance` applies to places too, up to this many times the distance at which states count as the same. */
const LOOSEST = 100;
/** In units of δ: a whole state this near the manifold is snapped onto it, as a goal is. */
const SNAP = 2;

/** Finds states at one place that keep the problem's constraints: inverse kinematics on the manifold. */
export class PlaceSolver {
  /** The bounded variables that can make a whole turn without changing anything. */
  readonly turning: readonly number[];

  /** The problem's own rows, then the place's. */
  private readonly bands: readonly PlaceBand[];
  private readonly ownCount: number;
  private readonly relations: Relations;
  private readonly demands: Demands;
  private readonly pins: ReadonlyMap<number, number>;
  private readonly isPinned: Int32Array;
  private readonly nonePinned: Int32Array;

  constructor(
    readonly place: Place,
    private readonly manifold: Manifold,
  ) {
    const { system, jacobian } = manifold.kernel;
    const equations = jacobian.equations.map((equation) => ({ ...equation, low: 0, high: 0 }));
    this.bands = [...equations, ...(system.bands ?? []).filter(({ guide }) => !guide), ...place.bands];
    this.ownCount = this.bands.length - place.bands.length;
    this.demands = {
      bands: this.bands,
      data: place.data,
      gradientOf: (node) => place.gradients?.get(node) ?? system.gradients?.get(node),
    };
    this.relations = Relations.of(system, this.demands);
    this.nonePinned = new Int32Array(manifold.size);
    this.isPinned = this.nonePinned.map((_, i) => Number(place.pins.has(i)));
    this.pins = this.snappedPins();
    this.turning = this.findTurning();
  }

  /** Moves a state towards the place, within the bounds. True if it is then there and on the manifold. */
  reach(state: Float64Array): boolean {
    const { manifold } = this;
    for (const [variable, value] of this.pins) state[variable] = value;
    this.confine(state);
    const error = this.descend(state, this.bands.length, this.isPinned);
    if (!(error <= NEARLY * manifold.delta)) return false;
    return (error <= PRECISION * manifold.delta || manifold.project(state)) && this.holds(state, DRAWN_SLACK);
  }

  /** Where `reach` has failed, this gives up the place to get back onto the manifold. */
  retreat(state: Float64Array): boolean {
    const { manifold, ownCount } = this;
    return [this.isPinned, this.nonePinned].some(
      (isPinned) =>
        this.descend(state, ownCount, isPinned) <= NEARLY * manifold.delta && manifold.project(state),
    );
  }

  /** Whether the state is at the place, with this share of the verifier's allowance. */
  holds(state: Float64Array, slack = 1): boolean {
    const allowed = slack * this.allowance();
    for (const variable of this.pins.keys()) if (!(this.pinMiss(state, variable) <= allowed)) return false;
    this.relations.evaluate(this.demands, state);
    for (let row = this.ownCount; row < this.bands.length; row++)
      if (!(this.rowMiss(row) <= allowed)) return false;
    return true;
  }

  /** How far the state is from the place, as one number to compare states by. */
  miss(state: Float64Array): number {
    this.relations.evaluate(this.demands, state);
    const rows = this.place.bands.map(({ measure }, i) =>
      measure ? this.excess(this.ownCount + i) : this.rowMiss(this.ownCount + i),
    );
    const total = hypot(...rows, ...[...this.pins.keys()].map((variable) => this.pinMiss(state, variable)));
    return Number.isNaN(total) ? Infinity : total;
  }

  /** What the state misses and by how much, to follow "misses". */
  describeMiss(state: Float64Array): string {
    const { variables } = this.manifold.kernel.system;
    const allowed = DRAWN_SLACK * this.allowance();
    this.relations.evaluate(this.demands, state);
    const excesses = new Map<string, Map<string, number>>();
    this.place.bands.forEach(({ label, measure }, i) => {
      if (this.rowMiss(this.ownCount + i) <= allowed) return;
      const unit = { position: ' in position', orientation: ' rad in orientation', none: '' }[
        measure ?? 'none'
      ];
      const parts = excesses.get(label) ?? new Map<string, number>();
      excesses.set(label, parts.set(unit, hypot(parts.get(unit) ?? 0, this.excess(this.ownCount + i))));
    });
    const rows = [...excesses].map(([label, parts]) =>
      [...parts.values()].some(Number.isNaN)
        ? `${label}, which is undefined there`
        : `${label} by ${[...parts].map(([unit, excess]) => rounded(excess) + unit).join(' and ')}`,
    );
    const pins = [...this.pins.keys()]
      .filter((variable) => !(this.pinMiss(state, variable) <= allowed))
      .map(
        (variable) => `the value of ${variables[variable].name} by ${rounded(this.pinMiss(state, variable))}`,
      );
    return [...pins, ...rows].slice(0, 3).join(', and ') || 'it narrowly';
  }

  private allowance(): number {
    const near = nearness(this.manifold);
    return Math.max(near, Math.min(this.manifold.tolerance, LOOSEST * near));
  }

  private descend(state: Float64Array, rows: number, isPinned: Int32Array): number {
    const { delta } = this.manifold;
    return this.relations.descend(this.demands, state, isPinned, rows, PRECISION * delta, INSET * delta);
  }

  private confine(state: Float64Array): void {
    this.manifold.kernel.system.variables.forEach(({ min, max, angle }, i) => {
      if (!angle) state[i] = Math.min(max, Math.max(min, state[i]));
    });
  }

  private pinMiss(state: Float64Array, variable: number): number {
    const difference = state[variable] - (this.pins.get(variable) ?? NaN);
    return Math.abs(wrapped(difference, this.manifold.metric.periods[variable]));
  }

  private excess(row: number): number {
    const value = this.relations.values[row];
    return Math.max(0, this.bands[row].low - value, value - this.bands[row].high);
  }

  /** Excess over gradient norm. A row of a pose has units of its own, which count where no joint moves it. */
  private rowMiss(row: number): number {
    const excess = this.excess(row);
    return excess === 0
      ? 0
      : excess / Math.max(this.relations.gradientNorm(row), this.bands[row].usualSlope ?? 0);
  }

  private snappedPins(): ReadonlyMap<number, number> {
    const { place, manifold } = this;
    if (place.pins.size < manifold.size) return place.pins;
    const given = Float64Array.from(this.isPinned, (_, i) => place.pins.get(i) ?? NaN);
    const state = given.slice();
    this.descend(state, this.ownCount, this.nonePinned);
    const isNear = manifold.project(state) && manifold.metric.distance(state, given) <= SNAP * manifold.delta;
    return isNear ? new Map(state.entries()) : place.pins;
  }

  private findTurning(): number[] {
    const { variables } = this.manifold.kernel.system;
    const { relations, demands } = this;
    const random = new Random(1);
    const probe = Float64Array.from(variables, ({ min, max }) => random.between(min, max));
    relations.evaluate(demands, probe);
    const before = relations.values.slice();
    return variables.flatMap(({ min, max, angle }, i) => {
      if (angle || max - min <= turnOf(variables[i]) || this.isPinned[i]) return [];
      probe[i] += turnOf(variables[i]);
      relations.evaluate(demands, probe);
      probe[i] -= turnOf(variables[i]);
      const isSame = before.every(
        (value, row) => Math.abs(relations.values[row] - value) <= 1e-9 * (1 + Math.abs(value)),
      );
      return isSame ? [i] : [];
    });
  }
}
