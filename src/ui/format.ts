export function roundTo(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** A short form for reading, which `Number` parses back. */
export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return '–';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e9)) return roundTo(value, digits).toExponential();
  return String(size >= 10 ** digits ? Math.round(value) : roundTo(value, digits));
}

export function formatCount(count: number): string {
  return Math.round(count).toLocaleString('en-US');
}

export function formatDuration(ms: number): string {
  if (!Number.isFinite(ms)) return '–';
  return ms < 999.5 ? `${formatNumber(ms, ms < 1 ? 2 : 3)} ms` : `${formatNumber(ms / 1000, 3)} s`;
}

/** Reads a typed number. NaN if it is none. */
export function parseNumber(text: string): number {
  const value = text.trim() ? Number(text.replace('−', '-')) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}
