// What the readers of mesh files share.
import type { TriangleMesh } from '../collision/mesh/triangle-mesh.ts';
import { InputError } from '../input/error.ts';
import { decodeText } from '../input/text.ts';

export const MOST_BYTES = 128 * 2 ** 20;
const MOST_TRIANGLES = 2_000_000;

export interface MeshOptions {
  /** Reads a file that the mesh names, such as its materials or buffers. Gives nothing if there is none. */
  readBeside(relative: string): Promise<Uint8Array | undefined>;
  /** Turns a glTF file from y up to z up, as Drake does. */
  readonly yUp?: boolean;
}

export function meshFault(name: string, reason: string, line?: number): InputError {
  return new InputError([], `${name}${line ? `, line ${line}` : ''}: ${reason}`);
}

/** A sound file without triangles, as SolidWorks writes for a link that has no parts. */
export class EmptyMeshError extends InputError {
  constructor(name: string) {
    super([], `${name}: it holds no triangles.`);
  }
}

export function checkTriangleCount(count: number, name: string): void {
  if (count <= MOST_TRIANGLES) return;
  throw meshFault(name, `it has more than the limit of ${MOST_TRIANGLES} triangles. Simplify it.`);
}

/** Names and comments may be in any code page, and only the numbers matter. */
export function meshText(bytes: Uint8Array): string {
  const isUtf16 = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] === 0xfe && bytes[1] === 0xff);
  return isUtf16 ? decodeText(bytes) : new TextDecoder().decode(bytes);
}

/** From red, green and blue between 0 and 1. */
export function hexColor(channels: readonly number[]): string | undefined {
  if (channels.length < 3 || !channels.every(Number.isFinite)) return undefined;
  const byte = (value: number): number => Math.round(255 * Math.min(1, Math.max(0, value)));
  return `#${channels
    .slice(0, 3)
    .map((value) => byte(value).toString(16).padStart(2, '0'))
    .join('')}`;
}

/** The triangles of a strip, every other one turned so that all face one way. */
export function stripTriangles(strip: ArrayLike<number>): number[] {
  return Array.from({ length: Math.max(0, 3 * (strip.length - 2)) }, (_, i) => {
    const first = Math.floor(i / 3);
    return strip[first + (first % 2 ? 2 - (i % 3) : i % 3)];
  });
}

export function fanTriangles(fan: ArrayLike<number>): number[] {
  return Array.from({ length: Math.max(0, 3 * (fan.length - 2)) }, (_, i) =>
    i % 3 ? fan[Math.floor(i / 3) + (i % 3)] : fan[0],
  );
}

/** Each three vertices make a triangle. */
export function triangleSoup(vertices: Float64Array): TriangleMesh {
  return { vertices, triangles: new Uint32Array(vertices.length / 3).map((_, i) => i) };
}
