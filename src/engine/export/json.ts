const LINE_WIDTH = 110;

function oneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value ?? null);
  const fields = definedEntries(value).map(([key, entry]) => `${JSON.stringify(key)}: ${oneLine(entry)}`);
  return fields.length ? `{ ${fields.join(', ')} }` : '{}';
}

function definedEntries(object: object): [string, unknown][] {
  return Object.entries(object).filter(([, entry]) => entry !== undefined);
}

function laidOut(value: unknown, indent: string): string {
  const line = oneLine(value);
  if (typeof value !== 'object' || value === null) return line;
  const isRow = Array.isArray(value) && value.every((entry) => typeof entry === 'number');
  if (isRow || (indent && indent.length + line.length <= LINE_WIDTH)) return line;
  const inner = `${indent}  `;
  const lines = Array.isArray(value)
    ? value.map((entry) => laidOut(entry, inner))
    : definedEntries(value).map(([key, entry]) => `${JSON.stringify(key)}: ${laidOut(entry, inner)}`);
  return `${line[0]}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${line.at(-1)}`;
}

/** JSON for people to read: what fits on a line stays on one, and so does every row of numbers. */
export function readableJson(value: object): string {
  return `${laidOut(value, '')}\n`;
}
