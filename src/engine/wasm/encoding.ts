/** Bytes of a WebAssembly binary, nested freely so that joining pieces copies nothing. */
export type Code = number | readonly Code[];

export function unsigned(value: number): Code {
  return value < 128 ? value : [(value & 127) | 128, unsigned(value >>> 7)];
}

export function signed(value: number): Code {
  return value >= -64 && value < 64 ? value & 127 : [(value & 127) | 128, signed(value >> 7)];
}

export function float(value: number): Code {
  const bytes = new DataView(new ArrayBuffer(8));
  bytes.setFloat64(0, value, true);
  return [...new Uint8Array(bytes.buffer)];
}

export function list(items: readonly Code[]): Code {
  return [unsigned(items.length), items];
}

/** Names are made by the generator and are plain ASCII. */
export function text(name: string): Code {
  return list([...name].map((letter) => letter.charCodeAt(0)));
}

export function byteLength(code: Code): number {
  if (typeof code === 'number') return 1;
  let length = 0;
  for (let i = 0; i < code.length; i++) length += byteLength(code[i]);
  return length;
}

/** Flattens code into one buffer in a single pass. */
export class Writer {
  private buffer = new Uint8Array(1 << 14);
  private length = 0;

  write(code: Code): void {
    if (typeof code === 'number') return this.push(code);
    for (let i = 0; i < code.length; i++) {
      const part = code[i];
      if (typeof part === 'number') this.push(part);
      else this.write(part);
    }
  }

  /** Prefixes what `body` writes with its size, padded to five bytes so that it can be filled in afterwards. */
  sized(body: () => void): void {
    const at = this.length;
    this.write([0, 0, 0, 0, 0]);
    body();
    const size = this.length - at - 5;
    for (let i = 0; i < 5; i++) this.buffer[at + i] = ((size >>> (7 * i)) & 127) | (i < 4 ? 128 : 0);
  }

  bytes(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  private push(byte: number): void {
    if (this.length === this.buffer.length) {
      const larger = new Uint8Array(2 * this.length);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    this.buffer[this.length++] = byte;
  }
}
