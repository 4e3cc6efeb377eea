import Papa from 'papaparse';
import { InputError } from '../input/error.ts';

export interface Row {
  /** Where the row begins, counted from 1. */
  readonly line: number;
  /** Trimmed, and without the empty ones at the end. */
  readonly cells: string[];
  /** Whether the row began with `#`, which is no longer in its cells. */
  readonly isComment: boolean;
}

const NUMBER = /^[-+−]?(\d+([.,]\d*)?|[.,]\d+)(e[-+−]?\d+)?$/i;
/** What programs write where a number is due and they have none. */
const FAILED_NUMBER = /^([-+]?(nan|inf|infinity)|n\/?a|null|none|#[a-z/\d]+[!?]|#n\/a)$/i;
/** The first of those that suit a file equally well is taken. A space stands for any run of blanks. */
const SEPARATORS = [';', '\t', '|', ',', ' '];
const SAMPLE_CHARACTERS = 1 << 18;
/** A word, with a unit in brackets that follows it, or text in quotes. */
const BLANK_SEPARATED = /"[^"]*"|[^\s([]\S*\s+[([][^)\]]*[)\]]|\S+/g;

export function refuse({ line }: Pick<Row, 'line'>, reason: string): never {
  throw new InputError([], `line ${line}: ${reason}`);
}

export function isNumber(cell: string): boolean {
  return NUMBER.test(cell);
}

export function standsForNumber(cell: string): boolean {
  return NUMBER.test(cell) || FAILED_NUMBER.test(cell);
}

/** No waypoint is written with thousands separators, so a comma within a cell is a decimal comma. */
export function toNumber(cell: string): number {
  return Number(cell.replace(',', '.').replaceAll('−', '-'));
}

export function splitAtBlanks(line: string): string[] {
  return line.match(BLANK_SEPARATED) ?? [];
}

function toRow(line: number, parts: readonly string[]): Row {
  const cells = parts.map((part) => part.trim().replace(/^"(.*)"$/s, '$1'));
  while (cells.at(-1) === '') cells.pop();
  const isComment = /^#/.test(cells[0]) && !FAILED_NUMBER.test(cells[0]);
  if (isComment) cells[0] = cells[0].replace(/^#+\s*/, '');
  return { line, cells, isComment };
}

/** `onFault` hears of a cell whose quotes break RFC 4180: such a cell swallows the rows after it. */
function split(text: string, separator: string, onFault?: (line: number) => void): Row[] {
  if (separator === ' ') {
    return text.split('\n').map((line, i) => toRow(i + 1, splitAtBlanks(line.replace(/^\s*#+\s+/, '#'))));
  }
  const rows: Row[] = [];
  let line = 1;
  Papa.parse<string[]>(text, {
    delimiter: separator,
    newline: '\n',
    step({ data, errors }) {
      if (errors.length) onFault?.(line);
      rows.push(toRow(line, data));
      line += data.join('').split('\n').length;
    },
  });
  return rows;
}

/** The separator that yields the most numbers, and then the least else. Notes may hold any of the others. */
function findSeparator(text: string): string {
  const sample = text.slice(0, SAMPLE_CHARACTERS);
  const scores = SEPARATORS.filter((mark) => mark === ' ' || sample.includes(mark)).map((mark) => {
    const cells = split(sample, mark).flatMap(({ cells, isComment }) => (isComment ? [] : cells));
    const numbers = cells.filter(isNumber).length;
    return { mark, numbers, others: cells.length - numbers };
  });
  return scores.sort((a, b) => b.numbers - a.numbers || a.others - b.others)[0].mark;
}

/** The rows of CSV or of a plain matrix that hold anything. */
export function rowsOf(source: string): Row[] {
  const [declaration = '', declared] = /^"?sep=(.)"?[,;]*(?=[\r\n])/.exec(source) ?? [];
  // Pasted text may come in a Markdown fence.
  const text = source
    .slice(declaration.length)
    .replace(/\r\n?/g, '\n')
    .replace(/^```\w*$/gm, '');
  const separator = declared ?? findSeparator(text);
  const rows = split(text, separator, (line) =>
    refuse({ line }, 'a cell in quotes is not closed properly. Within quotes, write a quote twice.'),
  );
  return rows.filter(({ cells }) => cells.some(Boolean));
}
