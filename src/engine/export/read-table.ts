import { InputError } from '../input/error.ts';
import { listed, quoted } from '../input/suggest.ts';
import { ACTION_COLUMN, TIME_COLUMN } from './path.ts';

interface Row {
  readonly line: number;
  readonly cells: string[];
}

interface Table {
  readonly path: number[][];
  readonly times?: number[];
  readonly actions?: number[][];
}

const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

function refuse(row: Row, reason: string): never {
  throw new InputError([], `line ${row.line}: ${reason}`);
}

function rowsOf(text: string): Row[] {
  const lines = text
    .split(/\r\n|\r|\n/)
    .map((content, i) => ({ line: i + 1, content }))
    .filter(({ content }) => !/^\s*#|^[\s,;"]*$|^"?sep=/.test(content));
  const last = lines.at(-1)?.content ?? '';
  const separator = [';', '\t', '|', ','].find((mark) => last.includes(mark));
  return lines.map(({ line, content }) => {
    const parts = separator ? content.split(separator) : content.trim().split(/\s+/);
    const cells = parts.map((part) =>
      part
        .trim()
        .replace(/^"(.*)"$/, '$1')
        .replace('−', '-'),
    );
    while (cells.at(-1) === '') cells.pop();
    return { line, cells };
  });
}

function numberAt(row: Row, column: number): number {
  const cell = row.cells[column];
  if (cell === undefined) refuse(row, `column ${column + 1} is missing.`);
  // No waypoint is written with thousands separators, so a comma within a cell is a decimal comma.
  const plain = cell.replace(',', '.');
  return NUMBER.test(plain)
    ? Number(plain)
    : refuse(row, `${quoted(cell)} in column ${column + 1} is not a number.`);
}

function numbersAt(rows: readonly Row[], columns: readonly number[]): number[][] {
  return rows.map((row) => columns.map((column) => numberAt(row, column)));
}

function withHeading(heading: Row, rows: readonly Row[], names: readonly string[]): Table {
  const { cells } = heading;
  const columns = names.map((name) => {
    const column = cells.includes(name)
      ? cells.indexOf(name)
      : cells.findIndex((cell) => cell.toLowerCase() === name.toLowerCase());
    return column < 0
      ? refuse(heading, `no column is headed "${name}". The headings are ${listed(cells)}.`)
      : column;
  });
  const overlong = rows.find((row) => row.cells.length > cells.length);
  if (overlong) refuse(overlong, `there are ${overlong.cells.length} values under ${cells.length} headings.`);
  const time = cells.indexOf(TIME_COLUMN);
  const path = numbersAt(rows, columns);
  if (time < 0) return { path };
  const motors = [...cells.keys()].filter((column) => cells[column].startsWith(ACTION_COLUMN));
  return { path, times: numbersAt(rows, [time]).flat(), actions: numbersAt(rows.slice(0, -1), motors) };
}

/** A control path of OMPL: each row is a state, the control that led to it, and that control's duration. */
function controlPath(rows: readonly number[][], width: number): Table {
  let time = 0;
  return {
    path: rows.map((row) => row.slice(0, width)),
    times: rows.map((row) => (time += row[row.length - 1])),
    actions: rows.slice(1).map((row) => row.slice(width, -1)),
  };
}

/** Waypoints from CSV or from a plain matrix, with or without a row of names. */
export function readTable(text: string, names: readonly string[]): Table {
  const rows = rowsOf(text);
  const first = rows.findIndex(({ cells }) => cells.some((cell) => NUMBER.test(cell.replace(',', '.'))));
  if (first < 0)
    throw new InputError([], 'The file holds no waypoints. It should be JSON, CSV or rows of numbers.');
  const body = rows.slice(first);
  if (
    first > 0 &&
    rows[first - 1].cells.some((cell) => names.some((name) => name.toLowerCase() === cell.toLowerCase()))
  ) {
    return withHeading(rows[first - 1], body, names);
  }
  const { cells } = body[0];
  const isControlPath =
    cells.length > names.length + 1 && cells.slice(names.length).every((cell) => Number(cell) === 0);
  const width = isControlPath ? cells.length : names.length;
  const ragged = body.find((row) => row.cells.length !== width);
  if (ragged)
    refuse(ragged, `a waypoint needs ${width} numbers (${listed(names)}), got ${ragged.cells.length}.`);
  const numbers = numbersAt(body, [...cells.keys()]);
  return isControlPath ? controlPath(numbers, names.length) : { path: numbers };
}
