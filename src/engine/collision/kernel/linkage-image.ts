import { IDENTITY } from '../../math/pose.ts';
import { norm } from '../../math/vector3.ts';
import { WORLD, type Solid } from '../shape.ts';
import { coverOf } from '../solid.ts';
import { ballAround, clustersOf, type Ball } from './clusters.ts';
import { Image } from './image.ts';
import type { Linkage, MovingFrame, Part } from './model.ts';
import { FRAME, GROUP_BYTES, HEADER, JOINT_TYPES, LEVER, PACK, PART } from './records.ts';
import { ROUNDING, writeSolid } from './solid-image.ts';

/** The roundings that placing and testing a solid add to those of its joints. */
const ROUNDINGS_AFTER_JOINTS = 4;
/** Below this, squared lengths lose their digits in 32 bits. */
const LEAST_ALLOWANCE = 1e-15;
/** The horizon, as a share of the longest lever. */
const HORIZON = 0.12;

/** A mechanism as the kernel holds it. Every world is written after a copy of it. */
export class LinkageImage {
  readonly image = new Image();
  readonly solids: Solid[] = [];
  /** Addresses of vectors. */
  readonly state: number;
  readonly from: number;
  readonly step: number;

  private readonly frames: number;
  private readonly parts: number;
  private readonly levers: number;
  /** How far rounding can misplace any point of the mechanism. */
  private readonly allowance: number;

  constructor(readonly linkage: Linkage) {
    const { image } = this;
    const { frames, parts, levers, variableCount } = linkage;
    const covers = parts.map(({ solids }) =>
      solids.map(({ solid: { shape }, pose }): Ball[] => {
        const { centres, radius } = coverOf({ shape, pose });
        return centres.map((centre) => ({ centre, radius }));
      }),
    );
    const balls = covers.map((cover) => ballAround(cover.flat()));
    const reach = balls.reduce((most, { centre, radius }) => Math.max(most, norm(centre) + radius), 0);
    const depths: number[] = [];
    for (const { parent } of frames) depths.push(1 + (depths[parent] ?? 0));
    const roundings = ROUNDINGS_AFTER_JOINTS + Math.max(...depths);
    this.allowance = ROUNDING * roundings * (linkage.extent + reach) + LEAST_ALLOWANCE;

    // The world's frame, and a lever that moves nothing, stand before the others.
    this.frames = image.allocate((frames.length + 1) * FRAME.bytes) + FRAME.bytes;
    this.levers = image.allocate((levers.length + 1) * LEVER.bytes);
    this.parts = image.allocate(parts.length * PART.bytes);
    [this.state, this.from, this.step] = [1, 2, 3].map(() => image.allocate(8 * variableCount));
    image.float(0, HEADER.doubt, 2 * this.allowance);
    image.float(0, HEADER.horizon, HORIZON * levers.reduce((most, { arm }) => Math.max(most, arm), reach));
    image.int(0, HEADER.frames, this.frames);
    image.int(0, HEADER.framesEnd, this.frameAddress(frames.length));
    image.int(0, HEADER.parts, this.parts);
    image.int(0, HEADER.partsEnd, this.partAddress(parts.length));
    image.int(0, HEADER.levers, this.leverAddress(1));
    image.int(0, HEADER.leversEnd, this.leverAddress(levers.length + 1));
    for (const vector of ['state', 'from', 'step'] as const) image.int(0, HEADER[vector], this[vector]);
    image.int(0, HEADER.stateBytes, 8 * variableCount);
    for (const waves of [HEADER.sines, HEADER.cosines])
      image.int(0, waves, image.allocate(4 * frames.length));

    image.pose(this.frameAddress(WORLD), FRAME.pose, IDENTITY);
    frames.forEach((frame, i) => this.writeFrame(this.frameAddress(i), frame));
    parts.forEach((part, i) => this.writePart(i, part, balls[i], covers[i]));
    levers.forEach(({ variable, multiplier, offset, outer, slides, arm }, i) => {
      const address = this.leverAddress(i + 1);
      image.real(address, LEVER.arm, arm);
      image.real(address, LEVER.multiplier, multiplier);
      image.real(address, LEVER.offset, offset);
      image.int(address, LEVER.variable, 8 * variable);
      image.int(address, LEVER.outer, this.leverAddress(outer));
      image.int(address, LEVER.slides, Number(slides));
    });
  }

  partAddress(part: number): number {
    return part === WORLD ? 0 : this.parts + part * PART.bytes;
  }

  leverAddress(lever: number): number {
    return this.levers + lever * LEVER.bytes;
  }

  frameAddress(frame: number): number {
    return this.frames + frame * FRAME.bytes;
  }

  private writeFrame(
    address: number,
    { type, parent, origin, variable, multiplier, offset }: MovingFrame,
  ): void {
    const { image } = this;
    image.pose(address, FRAME.origin, origin);
    image.real(address, FRAME.multiplier, multiplier);
    image.real(address, FRAME.offset, offset);
    image.int(address, FRAME.variable, 8 * variable);
    image.int(address, FRAME.parent, this.frameAddress(parent));
    image.int(address, FRAME.type, JOINT_TYPES.indexOf(type));
  }

  private writePart(index: number, part: Part, ball: Ball, covers: readonly Ball[][]): void {
    const { image, allowance } = this;
    const [address, frame] = [this.partAddress(index), this.frameAddress(part.frame)];
    const members = part.solids.map((mounted, i) => ({
      ...writeSolid(image, this.solids, mounted, { frame, inherited: allowance, margin: 0 }),
      isExact: mounted.solid.shape.type === 'sphere',
      cover: covers[i],
    }));
    const groups = clustersOf(members, 16).map((group) => clustersOf(group, 4));
    const first = image.allocate(groups.length * GROUP_BYTES);
    groups.forEach((packs, i) => {
      const group = first + i * GROUP_BYTES;
      const around = packs.map((pack) => ballAround(pack.flatMap(({ cover }) => cover)));
      this.writePack(
        group,
        around.map(({ centre, radius }) => ({ centre, radius: radius + allowance })),
      );
      packs.forEach((solids, j) => {
        const pack = group + (j + 1) * PACK.bytes;
        this.writePack(pack, solids);
        solids.forEach((solid, lane) => {
          image.intAt(pack + PACK.exact.offset + 4 * lane, -Number(solid.isExact));
          image.intAt(pack + PACK.solids.offset + 4 * lane, solid.address);
        });
      });
    });
    image.vector(address, PART.localCentre, ball.centre);
    image.float(address, PART.radius, ball.radius + allowance);
    image.int(address, PART.frame, frame);
    image.int(address, PART.groups, first);
    image.int(address, PART.groupsEnd, image.end);
    image.int(address, PART.isSmall, Number(members.length <= 4));
    image.int(address, PART.column, 4 * index);
  }

  private writePack(address: number, balls: readonly Ball[]): void {
    balls.forEach(({ centre, radius }, lane) => {
      this.image.lane(address, PACK.centres, lane, centre);
      this.image.float(address, PACK.radii, radius, lane);
    });
    this.image.int(address, PACK.used, (1 << balls.length) - 1);
  }
}
