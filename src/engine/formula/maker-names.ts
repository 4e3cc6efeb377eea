// Robot files name joints freely, as in "left-knee", "arm/joint 1" or "2". Formulas can refer to them all.
import { isIdentifier } from './tokens.ts';

/** A name as any formula can spell it: with `_` for each other character, and before a leading digit. */
export function formulaName(name: string): string {
  if (isIdentifier(name)) return name;
  return name.replace(/[^\p{L}\p{Nd}_.]|\.(?!\p{L})|^\./gu, '_').replace(/^(?=\p{Nd})/u, '_');
}
