import { strToU8, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { InputError } from '../input/error.ts';
import { Random } from '../math/random.ts';
import { openZip } from './zip.ts';

const TEXT = strToU8('<robot/>'.repeat(100));
const ZIP = zipSync({
  'arm/a.urdf': TEXT,
  'arm/plain.txt': [TEXT, { level: 0 }],
  '__MACOSX/arm/._a.urdf': TEXT,
});
const [FLAGS, SIZE] = [8, 24];

/** A zip of one file, with a number in its directory changed. */
function claiming(offset, value, content = TEXT) {
  const zip = zipSync({ a: content }, { level: 1 });
  const view = new DataView(zip.buffer);
  view.setUint32(view.getUint32(zip.length - 6, true) + offset, value, true);
  return zip;
}

it('gives its entries as files, without what file managers add', () => {
  const zip = openZip(ZIP, 'r.zip');
  expect([zip.listFolder(''), zip.listFolder('arm')]).toEqual([['arm/'], ['a.urdf', 'plain.txt']]);
  expect([zip.readFile('arm/a.urdf'), zip.readFile('arm/plain.txt'), zip.readFile('b')]).toEqual([
    TEXT,
    TEXT,
    undefined,
  ]);
});

it.each(['../a', 'arm/../../a', '/etc/a', 'C:\\a', '..\\a'])('refuses the entry %s', (name) => {
  expect(() => openZip(zipSync({ [name]: TEXT }), 'r.zip')).toThrow('lies outside the zip');
});

it.each([
  ['is too large', claiming(SIZE, 2 ** 31), /"a" unpacks to more than the limit of 256 MB/],
  ['expands too much', zipSync({ a: new Uint8Array(2 ** 23) }, { level: 1 }), /over 100 times its size/],
  ['understates its size', claiming(SIZE, 10, new Uint8Array(2 ** 22)), /"a" is damaged/],
  ['needs a password', claiming(FLAGS, 1), /needs a password/],
])('refuses an entry that %s', (_, zip, message) => {
  expect(() => openZip(zip, 'r.zip').readFile('a')).toThrow(message);
});

it('gives the right bytes or names the zip, however it is damaged', () => {
  const random = new Random(1);
  for (let run = 0; run < 1000; run++) {
    const bytes = ZIP.slice(0, run % 10 ? undefined : random.below(ZIP.length));
    for (let i = 0; i < 3; i++) bytes[random.below(bytes.length)] = random.below(256);
    let contents = [];
    try {
      const zip = openZip(bytes, 'r.zip');
      contents = zip.listFolder('arm').map((name) => zip.readFile(`arm/${name}`) ?? TEXT);
    } catch (error) {
      expect([error instanceof InputError, error.message.slice(0, 6)]).toEqual([true, 'r.zip:']);
    }
    for (const content of contents) expect(String(content)).toBe(String(TEXT));
  }
});
