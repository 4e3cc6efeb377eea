import { quoted } from '../input/suggest.ts';
import { faultAt, type XmlElement } from '../input/xml.ts';
import type { Triple } from './model.ts';

const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const INFINITE = /^[-+]?\.?inf(inity)?$/i;
/** No length, mass or angle is larger, and products of such numbers stay finite. */
const LARGEST = 1e12;

/** An attribute's text. An empty one counts as absent. */
export function textIn(element: XmlElement | undefined, key: string): string | undefined {
  return element?.attributes[key]?.trim() || undefined;
}

export function requiredText(element: XmlElement, key: string): string {
  const text = textIn(element, key);
  if (text === undefined) throw faultAt(element, `<${element.name}> needs the attribute "${key}".`);
  return text;
}

function adviceOn(text: string): string {
  if (/\$[{(]/.test(text)) return ' This is xacro: give the file the ending .xacro.';
  return /\d,\d/.test(text) ? ' Write decimals with a point, and separate numbers with spaces.' : '';
}

/** The numbers of an attribute, of which there must be from `least` to `most`. */
export function numbersIn(
  element: XmlElement | undefined,
  key: string,
  least: number,
  most = least,
): number[] | undefined {
  const text = textIn(element, key);
  if (!element || text === undefined) return undefined;
  const words = text.split(/,?\s+/);
  const isSound = (word: string): boolean => NUMBER.test(word) && Math.abs(Number(word)) <= LARGEST;
  if (words.length >= least && words.length <= most && words.every(isSound)) return words.map(Number);
  const count =
    least === most ? `${least} numbers` : most < Infinity ? `${least} to ${most} numbers` : 'numbers';
  const wanted = most === 1 ? 'a number' : count;
  throw faultAt(
    element,
    `"${key}" of <${element.name}> must be ${wanted}, got ${quoted(text)}.${adviceOn(text)}`,
  );
}

export function numberIn(element: XmlElement | undefined, key: string): number | undefined {
  return numbersIn(element, key, 1)?.[0];
}

export function tripleIn(element: XmlElement | undefined, key: string): Triple | undefined {
  return numbersIn(element, key, 3) as Triple | undefined;
}

/** A limit, which files leave open with `inf` or a huge number. */
export function limitIn(element: XmlElement | undefined, key: string): number | undefined {
  const text = textIn(element, key) ?? '';
  const isOpen = INFINITE.test(text) || (NUMBER.test(text) && Math.abs(Number(text)) >= 1e6);
  return isOpen ? (text.startsWith('-') ? -Infinity : Infinity) : numberIn(element, key);
}

/** Zero, which exporters write for "not known", and infinity both mean that there is no limit. */
export function ifPositive(value: number | undefined): number | undefined {
  return value !== undefined && value > 0 && value < Infinity ? value : undefined;
}

/** From red, green, blue and opacity, each from 0 to 1. */
export function colorIn(element: XmlElement | undefined, key: string): string | undefined {
  const parts = textIn(element, key)?.split(/,?\s+/).slice(0, 3).map(Number);
  // A colour is not worth a refusal.
  if (parts?.length !== 3 || parts.some(Number.isNaN)) return undefined;
  const full = Math.max(...parts) > 1 ? 1 : 255;
  const bytes = parts.map((part) => Math.round(Math.min(255, Math.max(0, full * part))));
  return `#${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}
