import { InputError } from '../input/error.ts';
import { listed, quoted } from '../input/suggest.ts';
import { findHeadings, withoutUnit, type Headings } from './headings.ts';
import type { PathFile } from './path-file.ts';
import { ACTION_COLUMN, rateColumns, TIME_COLUMN } from './path.ts';
import { isNumber, refuse, rowsOf, standsForNumber, toNumber, type Row } from './table-rows.ts';

const TIME_HEADINGS = [TIME_COLUMN, 'time', 't', 'time_from_start'];

function numberAt(row: Row, column: number): number {
  const cell = row.cells[column];
  if (cell === undefined) refuse(row, `column ${column + 1} is missing.`);
  const value = isNumber(cell) ? toNumber(cell) : NaN;
  return Number.isFinite(value)
    ? value
    : refuse(row, `${quoted(cell)} in column ${column + 1} is not a number.`);
}

function numbersAt(rows: readonly Row[], columns: readonly number[]): number[][] {
  return rows.map((row) => columns.map((column) => numberAt(row, column)));
}

function skipped(rows: readonly Row[]): string[] {
  if (!rows.length) return [];
  const lines = `${rows.length > 1 ? 'lines' : 'line'} ${listed(rows.map(({ line }) => String(line)))}`;
  return [`Skipped ${lines} as text: ${quoted(rows[0].cells.join(' '))}${rows.length > 1 ? ', …' : '.'}`];
}

function withHeadings(
  headings: Headings,
  unitRow: Row | undefined,
  body: Row[],
  names: readonly string[],
): PathFile {
  const { cells } = headings.row;
  const overlong = body.find((row) => row.cells.length > cells.length);
  if (overlong) refuse(overlong, `there are ${overlong.cells.length} values under ${cells.length} headings.`);
  const used = new Set<number>();
  const read = (columns: readonly number[], rows = body): number[][] => {
    for (const column of columns) used.add(column);
    return numbersAt(rows, columns);
  };
  const unitAt = (column: number): string | undefined =>
    unitRow?.cells[column]?.replace(/^[([{](.*)[)\]}]$/, '$1') ||
    (names.includes(cells[column]) ? undefined : withoutUnit(cells[column]).unit);
  const columns = headings.columns(names);
  const units = columns.map(unitAt);
  const table = { path: read(columns), ...(units.some(Boolean) && { units }) };

  const readTimes = (column: number): Omit<PathFile, 'path'> => {
    const perSecond = unitAt(column) === 'ms' ? 1000 : 1;
    const motors = [...cells.keys()].filter((each) => cells[each].startsWith(ACTION_COLUMN));
    const rates = (rate: 'velocity' | 'acceleration'): number[][] | undefined => {
      const wanted = rateColumns(names, rate);
      return headings.count(wanted) ? read(headings.columns(wanted)) : undefined;
    };
    return {
      times: read([column]).map(([time]) => time / perSecond),
      actions: read(motors, body.slice(0, -1)),
      velocities: rates('velocity'),
      accelerations: rates('acceleration'),
    };
  };
  // A time may also be a date, which is no use here.
  const time = TIME_HEADINGS.flatMap((name) => headings.candidates(name)).find(
    (column) => !used.has(column) && (cells[column] === TIME_COLUMN || isNumber(body[0].cells[column])),
  );
  const timed = time === undefined ? {} : readTimes(time);
  const unused = cells.flatMap((cell, column) =>
    used.has(column) ? [] : cell ? quoted(cell) : `${column + 1}`,
  );
  const notes = unused.length ? [`Ignored the column${unused.length > 1 ? 's' : ''} ${listed(unused)}.`] : [];
  return { ...table, ...timed, notes };
}

/** A control path of OMPL: each row is a state, the control that led to it, and that control's duration. */
function controlPath(rows: readonly number[][], width: number): PathFile {
  let time = 0;
  return {
    path: rows.map((row) => row.slice(0, width)),
    times: rows.map((row) => (time += row[row.length - 1])),
    actions: rows.slice(1).map((row) => row.slice(width, -1)),
  };
}

function inOrder(body: readonly Row[], names: readonly string[]): PathFile {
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

/** Under headings that name no variable. pandas and R put an index before the columns, with no heading. */
function underOtherHeadings(row: Row, body: readonly Row[], names: readonly string[]): PathFile {
  const first = row.cells[0] ? 0 : 1;
  const rows = body.map((each) => ({ ...each, cells: each.cells.slice(first) }));
  const headings = `The headings ${listed(row.cells.slice(first).map(quoted))} name no variable`;
  const columns = first ? 'the columns after the index' : 'the columns';
  return { ...inOrder(rows, names), notes: [`${headings}, so ${columns} were taken as ${listed(names)}.`] };
}

/** pandas heads unnamed columns 0, 1, 2, which is a waypoint only if the path starts there. */
function countsColumns({ cells }: Row, width: number, start?: ArrayLike<number>): boolean {
  const first = cells[0] ? 0 : 1;
  if (cells.length !== first + width || cells.slice(first).some((cell, i) => cell !== String(i)))
    return false;
  return first > 0 || Array.from(start ?? []).some((value, i) => Math.abs(value - i) > 1e-3);
}

/** Waypoints from CSV or from a plain matrix. Whatever else the file holds is named in the notes. */
export function readTable(text: string, names: readonly string[], start?: ArrayLike<number>): PathFile {
  const rows = rowsOf(text);
  const holdsWaypoint = ({ cells, isComment }: Row): boolean =>
    !isComment &&
    (standsForNumber(cells[0]) || cells.filter(standsForNumber).length >= Math.max(names.length, 2));
  const first = rows.findIndex(holdsWaypoint);
  if (first < 0)
    throw new InputError([], 'The file holds no waypoints. It should be JSON, CSV or rows of numbers.');
  const above = rows.slice(0, first);
  const body = rows.slice(first).filter(({ isComment }) => !isComment);
  const width = body[0].cells.length;
  const noting = (table: PathFile, ...read: (Row | undefined)[]): PathFile => {
    const unread = rows.filter(
      (row, i) => (i < first || row.isComment) && !read.some((each) => each?.line === row.line),
    );
    const notes = [...skipped(unread), ...(table.notes ?? [])];
    return { ...table, notes: notes.length ? notes : undefined };
  };

  const headings = findHeadings(above, names, width);
  if (headings) {
    const below = above.filter(
      ({ line, isComment }) => line > headings.row.line && (!isComment || headings.row.isComment),
    );
    const fits = ({ cells, isComment }: Row): boolean =>
      !cells.some(isNumber) && (!isComment || cells.length === width);
    const unitRow = below.slice(0, 1).find(fits);
    // Any other row below the headings is a waypoint, however broken.
    const broken = below.filter((row) => row !== unitRow && !row.isComment);
    return noting(withHeadings(headings, unitRow, [...broken, ...body], names), headings.row, unitRow);
  }
  if (body.length > 1 && countsColumns(body[0], names.length, start))
    return noting(underOtherHeadings(body[0], body.slice(1), names));
  const last = above.at(-1);
  const isHeading = last && !last.isComment && last.cells.length === width && width <= names.length + 1;
  if (!isHeading) return noting(inOrder(body, names));
  // A typing slip in the first waypoint must not make a heading of it.
  if (last.cells.some(isNumber)) return inOrder([last, ...body], names);
  return noting(underOtherHeadings(last, body, names), last);
}
