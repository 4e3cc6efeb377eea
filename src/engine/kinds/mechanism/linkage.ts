import type { SolidPair } from '../../collision/hierarchy.ts';
import type { Linkage, Mounted, MovingFrame, Obstacle, Part } from '../../collision/kernel/model.ts';
import { WORLD, WORLD_NAME, type Solid } from '../../collision/shape.ts';
import { composePoses, IDENTITY, invertPose, type Pose } from '../../math/pose.ts';
import { frameAround, norm, times, vectorAt } from '../../math/vector3.ts';
import { framesAround } from './joints.ts';
import { sourceOf } from './kinematics.ts';
import { findLevers } from './lever-arms.ts';
import type { Crossing, Kinematics } from './model.ts';
import type { Owner, PairRules } from './pair-rules.ts';

/** Where a link is: on which moving frame, or on `WORLD`, and at what pose there. */
interface Seat {
  readonly frame: number;
  readonly pose: Pose;
}

/** The rotation that takes z to the axis along which a crossing moves. */
function alignment({ joint, backwards }: Crossing): Pose {
  if (joint.type === 'ball') return IDENTITY;
  const z = times(joint.axis, backwards ? -1 : 1);
  const columns = [...frameAround(z), z];
  return [...[0, 1, 2].flatMap((row) => columns.map((column) => column[row])), 0, 0, 0];
}

function groupedBy<T>(things: readonly T[], keyOf: (thing: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const thing of things) {
    const key = keyOf(thing);
    if (!groups.get(key)?.push(thing)) groups.set(key, [thing]);
  }
  return [...groups.values()];
}

/**
 * A mechanism as the collision kernel wants it: links that are fixed together share a frame, those that cannot
 * move are obstacles, and joints that carry no solid are left out.
 */
export class KernelModel {
  readonly linkage: Linkage;

  private readonly frames: MovingFrame[] = [];
  /** The link that each frame's joint moves, and how far the frame can get from the world's origin. */
  private readonly carriers: number[] = [];
  private readonly extents: number[] = [];
  private readonly seats = new Map<number, Seat>([[WORLD, { frame: WORLD, pose: IDENTITY }]]);
  private readonly fixed: readonly Solid[];

  /** `solids` are those of the links. */
  constructor(
    private readonly kinematics: Kinematics,
    private readonly rules: PairRules,
    solids: readonly Solid[],
  ) {
    const moves = ({ frame }: Solid): boolean => kinematics.chain(frame).some(({ joint }) => joint.drive);
    const depth = ({ frame }: Solid): number => kinematics.chain(frame).length;
    this.fixed = solids.filter((solid) => !moves(solid));
    const parts = this.partsOf(solids.filter(moves).sort((a, b) => depth(a) - depth(b)));

    const ownerOf = (part: number): Solid => parts[part].solids[0].solid;
    const pairs = [WORLD, ...parts.keys()].flatMap((other) =>
      [...parts.keys()]
        .filter((part) => part > other && (other === WORLD || rules.tests(ownerOf(part), ownerOf(other))))
        .map((part) => ({ part, other })),
    );
    const carried = parts.map((part) => this.onCarrier(part));
    const { levers, innermost } = findLevers(
      kinematics,
      pairs.map(({ part, other }) => {
        const against = carried[other]?.[0] ?? { ...ownerOf(part), frame: WORLD };
        return carried[part].map((solid): SolidPair => [solid, against]);
      }),
    );
    this.linkage = {
      variableCount: kinematics.variables.length,
      frames: this.frames,
      parts,
      levers,
      checks: pairs.map((pair, i) => ({ ...pair, lever: innermost[i] })),
      extent: Math.max(0, ...this.extents),
    };
  }

  /** The world's solids and the links that cannot move, less those that nothing is tested against. */
  obstacles(world: readonly Solid[], margin: number): Obstacle[] {
    return groupedBy([...world, ...this.fixed], (solid) => this.rules.keyOf(solid)).flatMap((alike) => {
      const tested = this.linkage.parts.map(({ solids }) => this.rules.tests(solids[0].solid, alike[0]));
      if (!tested.includes(true)) return [];
      return alike.map((solid) => ({
        solid,
        pose: this.mounted(solid).pose,
        tested,
        margin: solid.frame === WORLD ? margin : 0,
      }));
    });
  }

  /** The variables that move a part. */
  variablesOf(part: number): number[] {
    const variables: number[] = [];
    for (
      let frame = this.linkage.parts[part]?.frame ?? WORLD;
      frame !== WORLD;
      frame = this.frames[frame].parent
    ) {
      const { type, variable } = this.frames[frame];
      variables.push(...(type === 'ball' ? [variable, variable + 1, variable + 2] : [variable]));
    }
    return variables;
  }

  /** Solids share a part if they share a frame and the rules treat them alike, in any world. */
  private partsOf(moving: readonly Solid[]): Part[] {
    const { rules } = this;
    const kinds = groupedBy(moving, (solid) => rules.keyOf(solid));
    const others: Owner[] = [
      ...groupedBy([...moving, ...this.fixed], (solid) => rules.keyOf(solid)).map(([solid]) => solid),
      ...[WORLD_NAME, ...rules.listed.keys()].map((name) => ({ name, frame: WORLD })),
    ];
    const treatment = ([solid]: Solid[]): string =>
      others.map((other) => Number(rules.tests(solid, other))).join('');
    const treatments = new Map(kinds.map((kind) => [kind, treatment(kind)]));
    const tested = kinds.filter((kind) => treatments.get(kind)?.includes('1'));
    return groupedBy(tested, (kind) => `${this.seatOf(kind[0].frame).frame} ${treatments.get(kind)}`).map(
      (alike) => ({
        frame: this.seatOf(alike[0][0].frame).frame,
        solids: alike.flat().map((solid) => this.mounted(solid)),
      }),
    );
  }

  private mounted(solid: Solid): Mounted {
    return {
      solid,
      pose: solid.frame === WORLD ? solid.pose : composePoses(this.seatOf(solid.frame).pose, solid.pose),
    };
  }

  /** A part's solids as if they all belonged to the link that its joint moves. */
  private onCarrier({ frame, solids }: Part): Solid[] {
    const carrier = this.carriers[frame];
    const back = invertPose(this.seatOf(carrier).pose);
    return solids.map(({ solid, pose }) => ({ ...solid, frame: carrier, pose: composePoses(back, pose) }));
  }

  private seatOf(link: number): Seat {
    const seat = this.seats.get(link) ?? this.newSeat(link);
    this.seats.set(link, seat);
    return seat;
  }

  private newSeat(link: number): Seat {
    const chain = this.kinematics.chain(link);
    const crossing = chain[chain.length - 1];
    const { type, drive } = crossing.joint;
    const source = this.seatOf(sourceOf(crossing));
    const [before, after] = framesAround(crossing);
    const atJoint = composePoses(source.pose, before);
    if (!drive || type === 'fixed') return { frame: source.frame, pose: composePoses(atJoint, after) };

    const aligned = alignment(crossing);
    const origin = composePoses(atJoint, aligned);
    const multiplier = type === 'ball' && crossing.backwards ? -1 : drive.multiplier;
    const { min, max } = this.kinematics.variables[drive.variable];
    const travel =
      type === 'prismatic' ? Math.abs(multiplier) * Math.max(-min, max) + Math.abs(drive.offset) : 0;
    this.extents.push((this.extents[source.frame] ?? 0) + norm(vectorAt(origin, 9)) + travel);
    this.carriers.push(link);
    this.frames.push({ ...drive, multiplier, type, parent: source.frame, origin });
    return { frame: this.frames.length - 1, pose: composePoses(invertPose(aligned), after) };
  }
}
