import { InputError, type TextPosition } from './error.ts';

export function positionIn(text: string, offset: number, length: number): TextPosition {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  return { line: lines.length, column: lines[lines.length - 1].length + 1, offset, length };
}

export function checkSize(size: number, limit: number): void {
  if (size > limit) throw new InputError([], `The file is larger than the limit of ${limit / 2 ** 20} MB.`);
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const characters = Array.from({ length: bytes.length >> 2 }, (_, i) => {
    const code = view.getUint32(4 * i, littleEndian);
    return code > 0x10ffff ? '\ufffd' : String.fromCodePoint(code);
  });
  return characters.join('');
}

function decodeUtf8(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // A legacy code page does not say which it is, and a guess could turn one symbol into another.
    const text = new TextDecoder().decode(bytes);
    const reason = 'this character is not valid UTF-8. Save the file with the encoding UTF-8.';
    throw new InputError([], reason, positionIn(text, text.indexOf('\ufffd'), 1));
  }
}

function decodeMarked(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  if (a === 0 && b === 0) return decodeUtf32(bytes, false);
  if (c === 0 && d === 0) return decodeUtf32(bytes, true);
  if (a === 0 || (a === 0xfe && b === 0xff)) return new TextDecoder('utf-16be').decode(bytes);
  if (b === 0 || (a === 0xff && b === 0xfe)) return new TextDecoder('utf-16le').decode(bytes);
  return decodeUtf8(bytes);
}

/** A file's text. UTF-16 and UTF-32 are known by their mark, or by the zero bytes of the first character. */
export function decodeText(source: string | Uint8Array | ArrayBuffer): string {
  const text = typeof source === 'string' ? source : decodeMarked(new Uint8Array(source));
  return text.replace(/^\ufeff+/, '');
}
