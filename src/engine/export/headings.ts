import { listed, quoted } from '../input/suggest.ts';
import { refuse, splitAtBlanks, type Row } from './table-rows.ts';

/** `x (m)`, `x [m]`, `x / m`, `x in m`, `x, m` and, for the usual units only, `x_m`. */
const WITH_UNIT = [
  /^(.+?)\s*[([{]([^([{]*)[)\]}]$/s,
  /^(.+?)(?:\s*[/,]\s*|\s+in\s+)(\S+)$/,
  /^(.+?)[_\s]([mc]?m|m?s|sec|rad|deg|°)$/i,
];

export interface Heading {
  readonly name: string;
  readonly unit?: string;
}

export function withoutUnit(cell: string): Heading {
  const [, name = cell, unit] = WITH_UNIT.map((form) => form.exec(cell)).find(Boolean) ?? [];
  return { name, unit: unit?.trim() };
}

/** Finds columns by name in a row of headings. */
export class Headings {
  private readonly indexes: Map<string, number[]>[];

  constructor(readonly row: Row) {
    // An apostrophe keeps a spreadsheet from running a heading as a formula.
    const cells = row.cells.map((cell) => cell.replace(/^'(?=[=+\-@])/, ''));
    const bare = cells.map((cell) => withoutUnit(cell).name);
    const lowered = (words: string[]): string[] => words.map((word) => word.toLowerCase());
    this.indexes = [cells, bare, lowered(cells), lowered(bare)].map((words) => {
      const index = new Map<string, number[]>();
      words.forEach((word, column) => index.set(word, [...(index.get(word) ?? []), column]));
      return index;
    });
  }

  /** The columns that suit a name best: as it is spelt, then less a unit, then in any case. */
  candidates(name: string): number[] {
    const found = this.indexes.map((index, i) => index.get(i < 2 ? name : name.toLowerCase()));
    return found.find(Boolean) ?? [];
  }

  count(names: readonly string[]): number {
    return names.filter((name) => this.candidates(name).length).length;
  }

  /** A column of its own for each name. */
  columns(names: readonly string[]): number[] {
    const taken = new Set<number>();
    return names.map((name) => {
      const [column, ...more] = this.candidates(name);
      if (more.length) refuse(this.row, `${more.length + 1} columns are headed ${quoted(name)}. Keep one.`);
      if (column === undefined || taken.has(column))
        refuse(this.row, `no column is headed "${name}". The headings are ${listed(this.row.cells)}.`);
      taken.add(column);
      return column;
    });
  }
}

/** NumPy writes the heading as it is given, whatever separates the numbers. */
function asWideAs(row: Row, width: number): Row {
  if (!row.isComment) return row;
  const text = row.cells.join(',');
  const splits = [text.split(/\s*[,;|\t]+\s*/), splitAtBlanks(text.replace(/[,;|]/g, ' '))];
  return { ...row, cells: splits.find((cells) => cells.length === width) ?? row.cells };
}

/** Among the rows above the numbers, the one that names the most variables, if any names one. */
export function findHeadings(
  above: readonly Row[],
  names: readonly string[],
  width: number,
): Headings | null {
  const candidates = above
    .map((row) => new Headings(asWideAs(row, width)))
    .map((headings) => ({ headings, count: headings.count(names) }))
    // A comment may mention a variable without being a heading.
    .filter(({ headings: { row }, count }) => count && (!row.isComment || row.cells.length === width));
  return candidates.sort((a, b) => a.count - b.count).at(-1)?.headings ?? null;
}
