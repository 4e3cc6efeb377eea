import type { Gradient } from '../formula/derivative.ts';
import type { Graph, NodeId } from '../formula/graph.ts';
import type { FieldPath } from '../input/error.ts';
import type { BodyChecker } from './bodies.ts';
import type { Variable } from './problem.ts';

/** Ties a part of a system back to the file, for messages. */
export interface Labelled {
  readonly field: FieldPath;
  /** Fits into a sentence: `constraint "z^2 = 0"`, `loop "left arm"`. */
  readonly label: string;
}

export interface Formula extends Labelled {
  readonly node: NodeId;
  /** For a constraint that has units: the slope that is usual for it, such as the length of a lever. */
  readonly usualSlope?: number;
}

/** `low ≤ node ≤ high`, kept by projection however thin. An open side is infinite. */
export interface Band extends Formula {
  readonly low: number;
  readonly high: number;
  /** Found on loading: it is so thin that planners follow it as they do an equation. */
  readonly thin?: boolean;
  /** Added on loading: it follows from the rest, and leads projection along a narrow gap. */
  readonly guide?: boolean;
  /** Found on loading: guides do its work, so it is only checked. */
  readonly guided?: boolean;
}

/** A row of a place. Those of a pose say what they measure. */
export interface PlaceBand extends Band {
  readonly measure?: 'position' | 'orientation';
}

/** What must hold at a goal or a via point. */
export interface Place extends Labelled {
  /** The values of some variables, by index. */
  readonly pins: ReadonlyMap<number, number>;
  /** An equation has equal limits. */
  readonly bands: readonly PlaceBand[];
  readonly gradients?: ReadonlyMap<NodeId, Gradient>;
  /** The values of the graph's inputs after the variables. */
  readonly data: readonly number[];
}

/** Lowers a place as a file of the system's kind holds it. */
export type PlaceReader = (entry: object, field: FieldPath) => Place;

/** An open box. Variables without a side are unbounded. */
export interface Box extends Labelled {
  readonly sides: readonly { readonly variable: number; readonly low: number; readonly high: number }[];
}

/** What every geometric kind of file is lowered to. Input i of the graph is variable i. */
export interface ConstraintSystem {
  readonly graph: Graph;
  readonly variables: readonly Variable[];
  /** Each is zero on the manifold. They may be redundant, and of any scale. */
  readonly equations: readonly Formula[];
  readonly bands?: readonly Band[];
  /** Set where projection may not lead a path along the gaps between obstacles. */
  readonly unguided?: boolean;
  /** Gradients in closed form, by node, for equations and bands where that is cheaper than differentiating. */
  readonly gradients?: ReadonlyMap<NodeId, Gradient>;
  readonly boxes: readonly Box[];
  /** Each is true inside an obstacle. */
  readonly conditions: readonly Formula[];
  readonly bodies?: BodyChecker;
  /** The world positions of a few points on bodies that can collide: `auto` explores where these go. */
  readonly landmarks?: readonly (readonly NodeId[])[];
  /** Cost per unit of length; 1 when absent. */
  readonly cost?: Formula;
  /** For a system in scaled coordinates: the same in the file's units. */
  readonly unscaled?: ConstraintSystem;
  readonly readPlace: PlaceReader;
}
