import type { ConstraintSystem, Formula } from '../../problem/system.ts';
import type { IntSlot } from '../../wasm/values.ts';
import { BoxIndex } from '../box-index.ts';
import { Continuity } from './continuity.ts';
import { indexedRegion, invalidRegions, type InvalidRegion } from './invalid-regions.ts';
import { SparseJacobian } from './jacobian.ts';
import { defineAudit } from './path-audit.ts';
import { Projection } from './projection.ts';
import { defineRetraction } from './retraction.ts';
import { ValidityChecker } from './validity-checker.ts';
import { Walking } from './walking.ts';
import { defineFilling, type WaypointBuffer } from './waypoints.ts';
import { Workspace } from './workspace.ts';

/** Up to this many boxes are fastest as code. More are kept as data. */
const MOST_COMPILED_BOXES = 64;

/** The kernel's named functions. Points and frames are addresses, and truth values are 0 or 1. */
export interface KernelFunctions {
  linearise(frame: number): void;
  /** The same with the bands that the point has left since the last `linearise`. */
  correct(frame: number): void;
  project(frame: number): number;
  projectAlong(frame: number, chart: number): number;
  toTangent(frame: number, vector: number): void;
  pointBlocker(point: number): number;
  segmentBlocker(from: number, to: number, pieces: number): number;
  deviation(frame: number, chart: number): number;
  admit(point: number): number;
  standAt(point: number): void;
  take(leap: number): number;
  stride(target: number, onManifold: number): number;
  fillTo(point: number, checked: number): number;
  audit(first: number, end: number): number;
  /** Whether two points lie on one sheet, or on sheets that meet between them. It moves the walker. */
  joins(from: number, to: number): number;
  measure(first: number, end: number): number;
}

/** One problem's numerics as a WebAssembly module, with a map of its memory. */
export class Kernel {
  readonly workspace: Workspace;
  readonly regions: readonly InvalidRegion[];
  readonly boxes: BoxIndex | undefined;
  readonly jacobian: SparseJacobian;
  readonly projection: Projection;
  readonly continuity: Continuity;
  readonly walking: Walking;
  readonly waypoints: WaypointBuffer;
  readonly auditedAddress: IntSlot;
  /** Frames and a vector for callers. */
  readonly scratchFrame: number;
  readonly chartFrame: number;
  readonly scratchVector: number;
  /** The end of its statics. */
  readonly firstFreeAddress: number;
  readonly module: WebAssembly.Module;

  constructor(
    readonly system: ConstraintSystem,
    equations: readonly Formula[],
    firstAddress = 8,
  ) {
    const workspace = (this.workspace = new Workspace(system.variables, firstAddress));
    this.boxes =
      system.boxes.length > MOST_COMPILED_BOXES ? new BoxIndex(system.boxes, system.variables) : undefined;
    this.regions = this.boxes
      ? [indexedRegion(system), ...invalidRegions({ ...system, boxes: [] }, equations)]
      : invalidRegions(system, equations);
    this.jacobian = new SparseJacobian(workspace, system, equations);
    const projection = (this.projection = new Projection(workspace, this.jacobian));
    const continuity = (this.continuity = new Continuity(workspace, this.jacobian, projection));
    const validity = new ValidityChecker(workspace, system.graph, this.regions, system.bodies !== undefined);
    const retract = defineRetraction(workspace, system.graph, this.regions, projection);
    const parts = { projection, validity, continuity, retract, areJoined: continuity.bisection() };
    this.walking = new Walking(workspace, parts);
    this.waypoints = defineFilling(workspace, parts, this.walking);
    this.auditedAddress = defineAudit(workspace, parts, this.walking, this.jacobian.rows.length > 0);
    this.scratchFrame = workspace.reserveFrames();
    this.chartFrame = workspace.reserveFrames();
    this.scratchVector = workspace.vectors.reserve();
    this.firstFreeAddress = workspace.module.statics.size;
    this.module = workspace.module.compile();
  }

  /** The same code for another system, which must be one that compiles to it. */
  of(system: ConstraintSystem): Kernel {
    return Object.assign(Object.create(Kernel.prototype) as Kernel, this, { system });
  }
}
