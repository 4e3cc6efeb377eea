/**
 * What a run draws, as journals. A record is a tick of the timeline, a slot, and the vertices that the slot
 * holds from that tick on. A vertex is x, y, z and a group.
 */
export const TRACK_VERTICES = { edges: 2, charts: 20, holes: 1 } as const;
export type TrackName = keyof typeof TRACK_VERTICES;
export const TRACK_NAMES = ['edges', 'charts', 'holes'] as const;

export const VERTEX_SIZE = 4;
export const RECORD_HEADER = 2;

/** The group of a vertex that is not drawn. */
export const HIDDEN = -1;

/** A chart's group has this added for each place in `CHART_LIMITS`, counted from 1, of the limit that ended it. */
export const LIMIT_DIGIT = 8;

/** What happened at a tick. A step of the planner ends at a tick that has `ENDS_STEP` added. */
export const TICK = { other: 0, node: 1, chart: 2, hole: 3 } as const;
export const ENDS_STEP = 4;

const SECTIONS = ['ticks', ...TRACK_NAMES] as const;
type Section = (typeof SECTIONS)[number];
export type Sections = Record<Section, Float32Array>;

/** The sections end to end in one buffer, which is transferred and not copied. */
export interface Batch {
  readonly buffer: ArrayBuffer;
  readonly lengths: readonly number[];
}

export function packBatch(sections: Record<Section, ArrayLike<number>>): Batch {
  const lengths = SECTIONS.map((name) => sections[name].length);
  const values = new Float32Array(lengths.reduce((sum, length) => sum + length));
  let at = 0;
  for (const name of SECTIONS) {
    values.set(sections[name], at);
    at += sections[name].length;
  }
  return { buffer: values.buffer, lengths };
}

export function unpackBatch({ buffer, lengths }: Batch): Sections {
  const values = new Float32Array(buffer);
  let at = 0;
  const [ticks, edges, charts, holes] = lengths.map((length) => values.subarray(at, (at += length)));
  return { ticks, edges, charts, holes };
}
