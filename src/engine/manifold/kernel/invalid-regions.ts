import type { Graph, NodeId } from '../../formula/graph.ts';
import { SegmentBounds } from '../../formula/interval.ts';
import {
  allOf,
  anyOf,
  substitute,
  trueOrUndefined,
  undefinedWhere,
  withoutBranchCuts,
  withRoomPastOne,
} from '../../formula/rewrite.ts';
import { sin } from '../../math/elementary.ts';
import { TURN } from '../../math/metric.ts';
import type { Box, ConstraintSystem, Formula, Labelled } from '../../problem/system.ts';
import { bareAngles, withinOneTurn } from './periodic-conditions.ts';

/** A region that a path must stay out of. Segment conditions read their two ends from inputs 0 … 2n−1. */
export interface InvalidRegion extends Labelled {
  /** The condition as it was written, before angles were wrapped. */
  readonly drawnBy: NodeId;
  /** True at points inside. */
  readonly holds: NodeId;
  /** False only if the segment is clear. */
  readonly mayMeet: NodeId;
  /** Whether `mayMeet` is true only if the segment really meets the region. */
  readonly exact: boolean;
  /** Whether it stands for the boxes of the kernel's index. */
  readonly indexed?: boolean;
}

/** A piece of a segment this short may straddle the seam of an angle. */
const SEAM_WIDTH = 1e-12;

function insideBox(graph: Graph, { sides }: Box): NodeId {
  const tests = sides.flatMap(({ variable, low, high }) => [
    graph.apply('less', graph.constant(low), graph.input(variable)),
    graph.apply('less', graph.input(variable), graph.constant(high)),
  ]);
  return allOf(graph, tests);
}

/** The slab test, after a cheaper one that rejects most segments. */
function segmentMeetsBox(graph: Graph, { sides }: Box, size: number): NodeId {
  let [enter, exit] = [graph.zero, graph.one];
  const overlaps = sides.flatMap(({ variable, low, high }) => {
    const ends = [graph.input(variable), graph.input(size + variable)];
    const [lowSide, highSide] = [graph.constant(low), graph.constant(high)];
    const [atLow, atHigh] = [lowSide, highSide].map((side) =>
      graph.div(graph.sub(side, ends[0]), graph.sub(ends[1], ends[0])),
    );
    enter = graph.apply('max', enter, graph.apply('min', atLow, atHigh));
    exit = graph.apply('min', exit, graph.apply('max', atLow, atHigh));
    return [
      anyOf(
        graph,
        ends.map((end) => graph.apply('less', lowSide, end)),
      ),
      anyOf(
        graph,
        ends.map((end) => graph.apply('less', end, highSide)),
      ),
    ];
  });
  return allOf(graph, [...overlaps, graph.apply('less', enter, exit)]);
}

/** A side on an angle repeats every turn. */
function insidePeriodicBox({ graph, variables }: ConstraintSystem, box: Box): NodeId {
  const onAngle = box.sides.filter(({ variable }) => variables[variable].angle);
  const arcs = onAngle
    .filter(({ low, high }) => high - low <= TURN)
    .map(({ variable, low, high }) => {
      const half = graph.scale(0.5, graph.sub(graph.input(variable), graph.constant((low + high) / 2)));
      return graph.apply(
        'less',
        graph.apply('abs', graph.apply('sin', half)),
        graph.constant(sin((high - low) / 4)),
      );
    });
  const straight = box.sides.filter((side) => !onAngle.includes(side));
  return allOf(graph, [insideBox(graph, { ...box, sides: straight }), ...arcs]);
}

function fromCondition(system: ConstraintSystem, source: Labelled, condition: NodeId): InvalidRegion {
  const { graph } = system;
  const size = system.variables.length;
  const angles = bareAngles(system, condition);
  const turnsOf = (input: number): NodeId => {
    const offset = graph.add(graph.input(input), graph.constant(Math.PI));
    return graph.apply('floor', graph.scale(1 / TURN, offset));
  };
  const wrapped = (input: number): NodeId =>
    angles.has(input % size)
      ? graph.sub(graph.input(input), graph.scale(TURN, turnsOf(input % size)))
      : graph.input(input);
  const continuous = withoutBranchCuts(graph, withRoomPastOne(graph, condition));
  const bounds = new SegmentBounds(graph, size, [continuous]).of(continuous);
  const [holds, mayHold] = angles.size
    ? substitute(graph, [condition, bounds.high], wrapped)
    : [condition, bounds.high];
  const straddles = [...angles.keys()].map((angle) => {
    const change = (a: NodeId, b: NodeId): NodeId => graph.apply('abs', graph.sub(a, b));
    return allOf(graph, [
      graph.apply('less', graph.zero, change(turnsOf(angle), turnsOf(size + angle))),
      graph.apply('less', graph.constant(SEAM_WIDTH), change(graph.input(angle), graph.input(size + angle))),
    ]);
  });
  return {
    field: source.field,
    label: source.label,
    drawnBy: condition,
    holds,
    mayMeet: anyOf(graph, [mayHold, ...straddles]),
    exact: false,
  };
}

function isPeriodic({ variables }: ConstraintSystem, { sides }: Box): boolean {
  return sides.some(({ variable }) => variables[variable].angle);
}

function fromBox(system: ConstraintSystem, box: Box): InvalidRegion {
  if (isPeriodic(system, box)) return fromCondition(system, box, insidePeriodicBox(system, box));
  const mayMeet = segmentMeetsBox(system.graph, box, system.variables.length);
  const holds = insideBox(system.graph, box);
  return { field: box.field, label: box.label, drawnBy: holds, holds, mayMeet, exact: true };
}

/** Conditions read angles in radians, so they are worked out in the file's units and then scaled. */
function scaledRegions(system: ConstraintSystem, unscaled: ConstraintSystem): InvalidRegion[] {
  const { graph, variables } = system;
  const boxes = system.boxes.length ? unscaled.boxes.filter((box) => isPeriodic(system, box)) : [];
  const inFileUnits = (i: number): NodeId =>
    graph.scale(variables[i % variables.length].unit ?? 1, graph.input(i));
  const others = invalidRegions({ ...unscaled, boxes }, unscaled.equations).map((region) => {
    const [drawnBy, holds, mayMeet] = substitute(
      graph,
      [region.drawnBy, region.holds, region.mayMeet],
      inFileUnits,
    );
    return { ...region, drawnBy, holds, mayMeet };
  });
  return [
    ...system.boxes.filter((box) => !isPeriodic(system, box)).map((box) => fromBox(system, box)),
    ...others,
  ];
}

/** The obstacles, and then the places where a constraint is undefined. */
export function invalidRegions(system: ConstraintSystem, equations: readonly Formula[]): InvalidRegion[] {
  if (system.unscaled) return scaledRegions(system, system.unscaled);
  const { graph, bands = [] } = system;
  const conditions = system.conditions.map((where) =>
    fromCondition(system, where, trueOrUndefined(graph, withinOneTurn(system, where))),
  );
  const gaps = [...equations, ...bands.filter(({ guide }) => !guide)].flatMap(({ field, label, node }) => {
    const ways = undefinedWhere(graph, [node]);
    const source = { field, label: `the region where ${label} is undefined` };
    return ways.length ? [fromCondition(system, source, anyOf(graph, ways))] : [];
  });
  return [...system.boxes.map((box) => fromBox(system, box)), ...conditions, ...gaps];
}

/** One region for all the boxes of an index, which the host tests. It is drawn in the variables of the first. */
export function indexedRegion({ graph, boxes }: ConstraintSystem): InvalidRegion {
  const { field, label } = boxes[0];
  return {
    field,
    label,
    drawnBy: insideBox(graph, boxes[0]),
    holds: graph.zero,
    mayMeet: graph.zero,
    exact: true,
    indexed: true,
  };
}
