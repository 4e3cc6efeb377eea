import { deadBand, relationsOutside, simplifyRelation, tubeComponents } from '../formula/bands.ts';
import { gradient } from '../formula/derivative.ts';
import type { NodeId } from '../formula/graph.ts';
import type { Relation } from '../formula/relations.ts';
import { anyOf, trueOrUndefined } from '../formula/rewrite.ts';
import { InputError } from '../input/error.ts';
import { TURN, wrapAngle } from '../math/metric.ts';
import { norm } from '../math/vectors.ts';
import type { Band, ConstraintSystem, Formula, Labelled } from '../problem/system.ts';
import { bareAngles } from './kernel/periodic-conditions.ts';
import { simplestEquations } from './working-equations.ts';

/** Widths in units of δ. A thin band is followed as an equation is. */
const THIN = 0.025;
/** A gap between obstacles gets a guide up to this width. Steps find their way along a wider one. */
const NARROW = 1;
const NARROW_TUBE = 2;

/** Where a system is judged: its step, and states that are on it or near. */
interface Setting {
  readonly delta: number;
  readonly ends: readonly ArrayLike<number>[];
}

function labelled({ field, label }: Labelled, relations: readonly Relation[]): Band[] {
  return relations.map((relation) => ({ ...relation, field, label }));
}

/** Moves the equations that are inequalities in disguise to the bands. */
function withoutDeadBands(system: ConstraintSystem): { equations: Formula[]; bands: Band[] } {
  const { graph } = system;
  const bands = [...(system.bands ?? [])];
  const equations = system.equations.flatMap((equation) => {
    const parts = simplestEquations(graph, equation.node);
    const dead = parts.map((part) => deadBand(graph, part));
    if (!dead.some(Boolean)) return [equation];
    bands.push(
      ...labelled(
        equation,
        dead.flatMap((relations) => relations ?? []),
      ),
    );
    return parts.filter((_, i) => !dead[i]).map((node) => ({ ...equation, node }));
  });
  return { equations, bands };
}

/** One band for each node, simplified. */
function merged({ graph, gradients }: ConstraintSystem, bands: readonly Band[]): Band[] {
  const byNode = new Map<NodeId, Band>();
  for (const given of bands) {
    for (const band of gradients?.has(given.node)
      ? [given]
      : labelled(given, simplifyRelation(graph, given))) {
      const { low, high, field, label } = byNode.get(band.node) ?? band;
      const both = label === band.label || label.includes(' with ') ? label : `${label} with ${band.label}`;
      byNode.set(band.node, {
        node: band.node,
        field,
        label: both,
        low: Math.max(low, band.low),
        high: Math.min(high, band.high),
      });
    }
  }
  return [...byNode.values()];
}

/** The band with its node read within half a turn of its middle, or null if it does not repeat with its angles. */
function repeating(system: ConstraintSystem, band: Band, ends: Setting['ends']): Band | null {
  const { graph } = system;
  const angles = system.gradients?.has(band.node)
    ? []
    : [...bareAngles(system, graph.apply('abs', band.node)).keys()];
  if (!angles.length) return band;
  const turnsWithIt = (angle: number): boolean =>
    [0, 0.37].every((nudge) => {
      const state = Array.from(ends[0], (value) => value + nudge);
      const [before, after] = [state, state.with(angle, state[angle] + TURN)].map(
        (at) => graph.evaluate([band.node], at)[0],
      );
      return Math.abs(wrapAngle(after - before)) < 1e-9;
    });
  if (!(band.high - band.low < TURN) || !angles.every(turnsWithIt)) return null;
  const turns = graph.scale(
    1 / TURN,
    graph.add(band.node, graph.constant(Math.PI - (band.low + band.high) / 2)),
  );
  return { ...band, node: graph.sub(band.node, graph.scale(TURN, graph.apply('floor', turns))) };
}

/** As a distance in units of δ, at the end where it is widest. */
function widthOf(
  { graph, gradients, variables }: ConstraintSystem,
  { node, low, high }: Band,
  { delta, ends }: Setting,
): number {
  if (high - low === Infinity) return Infinity;
  const { inputs, entries } = gradients?.get(node) ?? gradient(graph, node);
  const slopes = ends.map(
    (end) =>
      norm(
        Float64Array.from(
          graph.evaluate(entries, end),
          (slope, i) => slope * (variables[inputs[i]].scale ?? 1),
        ),
      ) || 0,
  );
  return high === low ? 0 : (high - low) / Math.min(...slopes) / delta;
}

/** The obstacle that is true outside a band. */
export function outsideOf({ graph }: ConstraintSystem, { node, low, high, field, label }: Band): Formula {
  const sides = [
    ...(low > -Infinity ? [graph.apply('less', node, graph.constant(low))] : []),
    ...(high < Infinity ? [graph.apply('less', graph.constant(high), node)] : []),
  ];
  return { field, label: `the region that ${label} rules out`, node: anyOf(graph, sides) };
}

/** What obstacles and bounds confine a formula to. */
function confinements({ graph, variables, boxes, conditions }: ConstraintSystem): Band[] {
  const slabs = boxes.flatMap((box) => {
    const [{ variable, low, high }] = box.sides;
    const { min, max, angle } = variables[variable];
    if (box.sides.length > 1 || angle || (low >= min && high <= max)) return [];
    const limits = low < min ? { low: high, high: Infinity } : { low: -Infinity, high: low };
    return labelled(box, [{ node: graph.input(variable), ...limits }]);
  });
  const bounds = variables.flatMap(({ name, min, max, angle }, i): Band[] =>
    angle
      ? []
      : [
          {
            field: ['variables', i],
            label: `the bounds of ${name}`,
            node: graph.input(i),
            low: min,
            high: max,
          },
        ],
  );
  const outsides = conditions.flatMap((where) =>
    labelled(where, relationsOutside(graph, trueOrUndefined(graph, where.node))),
  );
  return [...slabs, ...outsides, ...bounds];
}

/** The bands along the axis of a tube, if it is no wider than `widest`. Its own gradient turns too fast to follow. */
function axisOf(system: ConstraintSystem, tube: Band, setting: Setting, widest: number): Band[] {
  const components = labelled(tube, tubeComponents(system.graph, tube)).map((band) =>
    repeating(system, band, setting.ends),
  );
  const fits = (band: Band | null): band is Band => band !== null && widthOf(system, band, setting) <= widest;
  if (!components.every(fits)) return [];
  return components.map((band) => ({ ...band, thin: widthOf(system, band, setting) <= THIN, guide: true }));
}

/** Bands that lead projection along the narrow gaps between obstacles. */
function guidesOf(system: ConstraintSystem, taken: ReadonlySet<NodeId>, setting: Setting): Band[] {
  return merged(system, confinements(system)).flatMap((gap) => {
    if (taken.has(gap.node) || !(gap.low < gap.high)) return [];
    if (gap.high - gap.low === Infinity) return axisOf(system, gap, setting, NARROW_TUBE);
    const band = repeating(system, gap, setting.ends);
    const width = band ? widthOf(system, band, setting) : Infinity;
    return band && width <= NARROW ? [{ ...band, guide: true, thin: width <= THIN }] : [];
  });
}

/** The same system with its inequalities as obstacles, for motions that forces decide and projection may not bend. */
export function withBandsAsObstacles(system: ConstraintSystem): ConstraintSystem {
  const { equations, bands } = withoutDeadBands(system);
  const conditions = [...system.conditions, ...bands.map((band) => outsideOf(system, band))];
  return { ...system, equations, conditions, bands: [], unguided: true };
}

/** The same system with its inequalities in the form that projection works best with. */
export function withWorkingBands(system: ConstraintSystem, setting: Setting): ConstraintSystem {
  const { equations, bands: given } = withoutDeadBands(system);
  const conditions = [...system.conditions];
  const simple = merged(system, given);
  const bands = simple.flatMap((plain): Band[] => {
    if (!(plain.low <= plain.high + 1e-14 * Math.abs(plain.high)))
      throw new InputError(
        plain.field,
        `${plain.label} can never hold: its low limit is above its high one.`,
      );
    const band = repeating(system, { ...plain, high: Math.max(plain.low, plain.high) }, setting.ends);
    if (!band) conditions.push(outsideOf(system, plain));
    if (!band) return [];
    const axis = axisOf(system, band, setting, THIN);
    return axis.length
      ? [{ ...band, guided: true }, ...axis]
      : [{ ...band, thin: widthOf(system, band, setting) <= THIN }];
  });
  const guides = system.unguided ? [] : guidesOf(system, new Set(simple.map(({ node }) => node)), setting);
  return { ...system, equations, conditions, bands: [...bands, ...guides] };
}
