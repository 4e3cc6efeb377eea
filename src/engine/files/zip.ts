import { Inflate } from 'fflate';
import { InputError } from '../input/error.ts';
import { LIMITS } from '../input/limits.ts';
import { quoted } from '../input/suggest.ts';
import { isAbsolute, joinPath } from './paths.ts';
import { filesInMemory, type FileSource } from './source.ts';

const END = 0x06054b50;
const CENTRAL = 0x02014b50;
const END_SIZE = 22;
const LONGEST_COMMENT = 0xffff;
const LONGEST_NAME = 1024;
/** Stands for a number that is kept in the ZIP64 field instead. */
const WIDE = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
/** Deflate expands at most 1,032 times, so one piece gives at most 17 MB. */
const PIECE = 1 << 14;
/** An entry that is not small and expands more than this is a bomb. Meshes as text reach about 20. */
const [SMALL_BYTES, MOST_EXPANSION] = [2 ** 22, 100];
/** What file managers add. */
const LITTER = /(^|\/)(__MACOSX\/|\._|\.DS_Store$)/;

interface Entry {
  readonly name: string;
  readonly encrypted: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly header: number;
}

/** Reading past the end throws a RangeError, which the caller takes for damage. */
function readDirectory(bytes: Uint8Array, view: DataView): Entry[] {
  const short = (at: number): number => view.getUint16(at, true);
  const long = (at: number): number => view.getUint32(at, true);
  let end = bytes.length - END_SIZE;
  while (long(end) !== END) if (--end < bytes.length - END_SIZE - LONGEST_COMMENT) throw new RangeError();
  const entries: Entry[] = [];
  let at = long(end + 16) === WIDE ? long(long(end - 12) + 48) : long(end + 16);
  while (long(at) === CENTRAL && entries.length <= LIMITS.zipEntries) {
    const extras = at + 46 + short(at + 28);
    const extrasEnd = extras + short(at + 30);
    let wide = extras;
    while (wide < extrasEnd && short(wide) !== 1) wide += 4 + short(wide + 2);
    wide -= 4;
    const [size, packedSize, header] = [24, 20, 42].map((offset) =>
      long(at + offset) === WIDE ? Number(view.getBigUint64((wide += 8), true)) : long(at + offset),
    );
    const name = new TextDecoder().decode(bytes.subarray(at + 46, extras)).replaceAll('\\', '/');
    entries.push({
      name,
      encrypted: !!(short(at + 8) & 1),
      method: short(at + 10),
      checksum: long(at + 16),
      size,
      packedSize,
      header,
    });
    at = extrasEnd + short(at + 32);
  }
  if (entries.length < short(end + 10) && entries.length <= LIMITS.zipEntries) throw new RangeError();
  return entries;
}

/** In pieces, so that an entry that understates its size is caught at once. */
function inflate(packed: Uint8Array, size: number): Uint8Array {
  const out = new Uint8Array(size);
  let filled = 0;
  const stream = new Inflate((piece) => {
    out.set(piece, filled);
    filled += piece.length;
  });
  for (let at = 0; at < packed.length; at += PIECE)
    stream.push(packed.subarray(at, at + PIECE), at + PIECE >= packed.length);
  if (filled < size) throw new RangeError();
  return out;
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** A damaged binary mesh would still be read, as another shape. */
function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[i]) & 0xff];
  return ~crc >>> 0;
}

/** A zip's entries as files. Each is unpacked only if it is read. */
export function openZip(bytes: Uint8Array, path: string): FileSource {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const fault = (reason: string): InputError => new InputError([], `${path}: ${reason}`);
  const unlessDamaged = <T>(what: string, read: () => T): T => {
    try {
      return read();
    } catch {
      throw fault(`${what} is damaged or cut short.`);
    }
  };
  let unpacked = 0;
  const unpack = ({ name, encrypted, method, checksum, size, packedSize, header }: Entry): Uint8Array => {
    if (encrypted) throw fault(`${quoted(name)} needs a password. Unpack the zip first.`);
    if (method !== STORED && method !== DEFLATED)
      throw fault(`${quoted(name)} is packed by a method other than Deflate. Unpack the zip first.`);
    if (size > LIMITS.otherFileBytes)
      throw fault(`${quoted(name)} unpacks to more than the limit of ${LIMITS.otherFileBytes / 2 ** 20} MB.`);
    if (size > Math.max(SMALL_BYTES, MOST_EXPANSION * packedSize))
      throw fault(
        `${quoted(name)} unpacks to over ${MOST_EXPANSION} times its size, as no robot's file does.`,
      );
    if ((unpacked += size) > LIMITS.allFilesBytes)
      throw fault(`it unpacks to more than the limit of ${LIMITS.allFilesBytes / 2 ** 20} MB.`);
    return unlessDamaged(`the entry ${quoted(name)}`, () => {
      const from = header + 30 + view.getUint16(header + 26, true) + view.getUint16(header + 28, true);
      const packed = bytes.subarray(from, from + packedSize);
      const content = method === DEFLATED ? inflate(packed, size) : packed.slice();
      if (content.length !== size || crc32(content) !== checksum) throw new RangeError();
      return content;
    });
  };

  const entries = unlessDamaged('this zip', () => readDirectory(bytes, view));
  if (entries.length > LIMITS.zipEntries) throw fault(`it has more than ${LIMITS.zipEntries} entries.`);
  for (const { name } of entries) {
    if (name.length > LONGEST_NAME) throw fault(`the name of the entry ${quoted(name)} is too long.`);
    if (isAbsolute(name) || /^\.\.(\/|$)/.test(joinPath('', name)))
      throw fault(`the entry ${quoted(name)} lies outside the zip.`);
  }
  const files = entries.filter(({ name }) => !name.endsWith('/') && !LITTER.test(name));
  return filesInMemory(files.map((entry) => [entry.name, () => unpack(entry)]));
}
