import { Emitter } from '../../formula/emit.ts';
import type { Graph, NodeId } from '../../formula/graph.ts';
import type { Code } from '../../wasm/encoding.ts';
import { assign, forever, give, unless, when } from '../../wasm/statements.ts';
import { all, int, real, type Int, type IntLike, type IntSlot, type Real } from '../../wasm/values.ts';
import type { InvalidRegion } from './invalid-regions.ts';
import { CLAMPED } from './tolerances.ts';
import type { Workspace } from './workspace.ts';

/** What is in the way: nothing, the bounds, a solid body, or invalid region `blocker − FIRST_REGION`. */
const CLEAR = 0;
export const BOUNDS = 1;
export const BODIES = 2;
export const FIRST_REGION = 3;

/** The pieces that a segment may be cut into before it counts as blocked. */
export const THOROUGH = 200_000;
export const HASTY = 2_000;

const REGIONS_PER_FUNCTION = 32;

/** Tests of points and of straight segments. Each gives what is in the way. */
export class ValidityChecker {
  readonly isInBounds: (point: IntLike, slack: Real | number) => Int;
  /** Regions only. */
  readonly regionBlocker: (point: IntLike) => Int;
  /** Regions and bodies; not the bounds. */
  readonly pointBlocker: (point: IntLike) => Int;
  /** Bounds too. A point that projection left a hair outside them is moved onto them. */
  readonly admit: (point: IntLike) => Int;
  /** Regions only: exact for boxes, by intervals and bisection for conditions. */
  readonly segmentBlocker: (from: IntLike, to: IntLike, pieces: IntLike) => Int;
  /** Bodies only. */
  readonly sweepBlocker: (from: IntLike, to: IntLike) => Int;

  constructor(
    private readonly workspace: Workspace,
    private readonly graph: Graph,
    private readonly regions: readonly InvalidRegion[],
    hasBodies: boolean,
  ) {
    const { module, vectors, delta } = workspace;
    const touch = module.import({ name: 'bodiesTouch', takes: ['int'], gives: 'int' });
    const collide = module.import({ name: 'bodiesCollide', takes: ['int', 'int'], gives: 'int' });
    this.sweepBlocker = (from, to) => (hasBodies ? collide(from, to).mul(BODIES) : int(CLEAR));

    const largestAngle = 1e9;
    const limits = vectors.variables.map(({ angle, min, max }) =>
      angle ? [-largestAngle, largestAngle] : [min, max],
    );
    this.isInBounds = module.define({ takes: ['int', 'real'], gives: 'int' }, (_, point, slack) => {
      const inside = (x: Real, i: number): Int =>
        x.add(slack).atLeast(limits[i][0]).bitAnd(x.sub(slack).atMost(limits[i][1]));
      return give(all(vectors.at(point).map(inside)));
    });

    const boxesMeet = module.import({ name: 'boxesMeet', takes: ['int', 'int'], gives: 'int' });
    const indexed = regions.findIndex((region) => region.indexed);
    const inIndex = (from: Int, to: Int): Code =>
      indexed < 0 ? [] : when(boxesMeet(from, to), give(FIRST_REGION + indexed));

    const inRegion = this.firstOf(({ holds }) => holds);
    const pointTest = (name: string, withBodies: boolean): ((point: IntLike) => Int) =>
      module.define({ name, takes: ['int'], gives: 'int' }, (locals, point) => [
        inIndex(point, point),
        inRegion(locals.int(), point, point),
        give(withBodies ? touch(point).mul(BODIES) : CLEAR),
      ]);
    this.pointBlocker = pointTest('pointBlocker', hasBodies);
    this.regionBlocker = hasBodies ? pointTest('regionBlocker', false) : this.pointBlocker;

    const clamp = module.macro(1, (point) => {
      const coordinates = vectors.at(point);
      return assign(coordinates, (i) => coordinates[i].max(limits[i][0]).min(limits[i][1]));
    });
    this.admit = module.define({ name: 'admit', takes: ['int'], gives: 'int' }, (_, point) => [
      unless(this.isInBounds(point, 0), [
        unless(this.isInBounds(point, delta.mul(CLAMPED)), give(BOUNDS)),
        clamp(point),
      ]),
      give(this.pointBlocker(point)),
    ]);

    const meetsBox = this.firstOf(({ exact, mayMeet }) => (exact ? mayMeet : null));
    const bisect = this.defineBisection();
    const signature = { name: 'segmentBlocker', takes: ['int', 'int', 'int'], gives: 'int' } as const;
    this.segmentBlocker = module.define(signature, (locals, from, to, pieces) => [
      inIndex(from, to),
      meetsBox(locals.int(), from, to),
      give(regions.every(({ exact }) => exact) ? CLEAR : bisect(from, to, pieces)),
    ]);
  }

  /** Statements that return the first region whose condition is true. */
  private firstOf(
    conditionOf: (region: InvalidRegion) => NodeId | null,
  ): (found: IntSlot, a: Int, b: Int) => Code {
    const { module, vectors } = this.workspace;
    const tests = this.regions.flatMap((region, i) => {
      const condition = conditionOf(region);
      return condition === null || condition === this.graph.zero
        ? []
        : [{ condition, blocker: FIRST_REGION + i }];
    });
    const groups: ((a: Int, b: Int) => Int)[] = [];
    for (let first = 0; first < tests.length; first += REGIONS_PER_FUNCTION) {
      const group = tests.slice(first, first + REGIONS_PER_FUNCTION);
      const routine = module.define({ takes: ['int', 'int'], gives: 'int' }, (locals, a, b) => {
        const site = { module, locals, parameters: [a, b], inputs: [...vectors.at(a), ...vectors.at(b)] };
        const roots = group.map(({ condition }) => condition);
        const emitter = new Emitter(this.graph, site, roots);
        return [
          group.map(({ condition, blocker }) => when(emitter.test(condition), give(blocker))),
          give(CLEAR),
        ];
      });
      groups.push(routine);
    }
    return (found, a, b) => groups.map((group) => [found.set(group(a, b)), when(found, give(found))]);
  }

  /** Marches along the segment, halving the piece where intervals cannot clear it and lengthening it where they can. */
  private defineBisection(): (from: Int, to: Int, pieces: Int) => Int {
    const { module, vectors } = this.workspace;
    const test = (conditionOf: (region: InvalidRegion) => NodeId): ((a: IntLike, b: IntLike) => Int) => {
      const first = this.firstOf((region) => (region.exact ? null : conditionOf(region)));
      return module.define({ takes: ['int', 'int'], gives: 'int' }, (locals, a, b) => [
        first(locals.int(), a, b),
        give(CLEAR),
      ]);
    };
    const [mayMeet, holds] = [test((region) => region.mayMeet), test((region) => region.holds)];
    const [chord, near, far] = [vectors.reserve(), vectors.reserve(), vectors.reserve()];
    return module.define({ takes: ['int', 'int', 'int'], gives: 'int' }, (locals, from, to, pieces) => {
      const [done, piece, suspect] = [locals.real(), locals.real(), locals.int()];
      const end = done.add(piece);
      return [
        unless(mayMeet(from, to), give(CLEAR)),
        vectors.combine(chord, to, -1, from),
        vectors.copy(near, from),
        piece.set(real(0.5)),
        forever([
          piece.set(piece.min(real(1).sub(done))),
          when(end.below(1), vectors.combine(far, from, end, chord), vectors.copy(far, to)),
          suspect.set(mayMeet(near, far)),
          when(
            suspect,
            [
              when(holds(far, far), give(holds(far, far))),
              piece.set(piece.mul(0.5)),
              // A wall too thin for any sample to land in.
              unless(end.above(done), give(suspect)),
            ],
            [
              unless(end.below(1), give(CLEAR)),
              done.set(end),
              piece.set(piece.mul(1.5)),
              vectors.copy(near, far),
            ],
          ),
          pieces.increase(-1),
          when(pieces.below(0).and(suspect), give(suspect)),
        ]),
      ];
    });
  }
}
