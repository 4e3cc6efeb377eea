// A PNG of 256 colours, chosen by Heckbert's median cut. A screenshot then takes far fewer bytes.
import { crc32, deflateSync } from 'node:zlib';

const COLOURS = 256;
const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');

interface Shade {
  readonly rgb: readonly number[];
  count: number;
  index: number;
}

interface Group {
  readonly shades: Shade[];
  readonly mean: number[];
  /** The squared error in each channel. */
  readonly errors: number[];
}

function groupOf(shades: Shade[]): Group {
  const total = (term: (rgb: readonly number[]) => number): number =>
    shades.reduce((sum, { rgb, count }) => sum + count * term(rgb), 0);
  const mean = [0, 1, 2].map((i) => total((rgb) => rgb[i]) / total(() => 1));
  return { shades, mean, errors: mean.map((middle, i) => total((rgb) => (rgb[i] - middle) ** 2)) };
}

/** Splits the group with the largest error at its mean, again and again. */
function cut(shades: Shade[]): Group[] {
  const groups = [groupOf(shades)];
  while (groups.length < Math.min(COLOURS, shades.length)) {
    const [worst] = groups.sort((a, b) => Math.max(...b.errors) - Math.max(...a.errors));
    const channel = worst.errors.indexOf(Math.max(...worst.errors));
    const halves = [true, false].map((isLow) =>
      worst.shades.filter(({ rgb }) => rgb[channel] < worst.mean[channel] === isLow),
    );
    groups.splice(0, 1, ...halves.map(groupOf));
  }
  return groups;
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([word(data.length), body, word(crc32(body))]);
}

export function indexedPng(rgba: Buffer, width: number): Buffer {
  const shades = new Map<number, Shade>();
  const pixels = Array.from({ length: rgba.length / 4 }, (_, pixel) => {
    const key = rgba.readUIntBE(4 * pixel, 3);
    const shade = shades.get(key) ?? {
      rgb: [...rgba.subarray(4 * pixel, 4 * pixel + 3)],
      count: 0,
      index: 0,
    };
    shades.set(key, shade);
    shade.count++;
    return shade;
  });
  const groups = cut([...shades.values()]);
  groups.forEach((group, index) => group.shades.forEach((shade) => (shade.index = index)));
  const height = pixels.length / width;
  // Each row begins with its filter, 0.
  const rows = Buffer.alloc(height * (width + 1));
  pixels.forEach(({ index }, pixel) => (rows[pixel + 1 + Math.floor(pixel / width)] = index));
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', Buffer.concat([word(width), word(height), Buffer.of(8, 3, 0, 0, 0)])),
    chunk('PLTE', Buffer.from(groups.flatMap(({ mean }) => mean.map(Math.round)))),
    chunk('IDAT', deflateSync(rows, { level: 9 })),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}
