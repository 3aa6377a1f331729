import { InputError } from '../errors';
import { decodeText } from '../text/decode';
import { isAmbiguous, isDate, isNumeric, markShownBy, numberIn, type DecimalMark } from './cell-numbers';
import { gridOf, isMissing, type Grid, type Row } from './rows';
import { LARGEST_CSV, MOST_CELLS, type Column, type Table } from './table';

const LONGEST_QUOTE = 40;
const SHORTEN = 'Keep only the columns and the times that the model needs, or thin the rows out.';

function quoted(cell: string): string {
  return `"${cell.length > LONGEST_QUOTE ? `${cell.slice(0, LONGEST_QUOTE)}…` : cell}"`;
}

export function checkCsvSize(bytes: number): void {
  if (bytes > LARGEST_CSV)
    throw new InputError(`It is larger than ${LARGEST_CSV / 1e6} MB, which is the limit. ${SHORTEN}`);
}

/** Undefined where nothing in the file tells. */
function decimalMarkOf(text: string, { rows, delimiter }: Grid): DecimalMark | undefined {
  const declared = /^"?#\s*decimal (point|comma)\b/im.exec(text)?.[1].toLowerCase();
  if (declared) return declared === 'point' ? '.' : ',';
  const shown = new Map<DecimalMark, string>();
  for (const { line, cells } of rows) {
    for (const cell of cells) {
      const mark = markShownBy(cell);
      if (mark && !shown.has(mark)) shown.set(mark, `${quoted(cell)} on line ${line}`);
    }
  }
  if (shown.size > 1) {
    const both = `${shown.get('.')} has a decimal point, but ${shown.get(',')} has a decimal comma.`;
    throw new InputError(`${both} Write all numbers in one way.`);
  }
  if (shown.size > 0) return [...shown.keys()][0];
  // Programs that separate by commas or spaces write decimal points.
  const hasComma = rows.some(({ cells }) => cells.some((cell) => cell.includes(',') && isNumeric(cell)));
  return (delimiter === ',' || delimiter === ' ') && !hasComma ? '.' : undefined;
}

function numberAt({ line, cells }: Row, place: number, mark: DecimalMark | undefined): number {
  const cell = cells[place] ?? '';
  const refuse = (cause: string): never => {
    throw new InputError(`Line ${line}, column ${place + 1}: ${cause}`);
  };
  if (!mark && isAmbiguous(cell)) {
    const readings = `${numberIn(cell, '.')} or ${numberIn(cell, ',')}`;
    refuse(`${quoted(cell)} may be ${readings}. Add a first line that says "# decimal point" or "# decimal comma".`);
  }
  const value = numberIn(cell, mark ?? '.');
  if (Number.isFinite(value)) return value;
  if (isMissing(cell)) refuse(`the value is missing${cell && ` (${quoted(cell)})`}. Fill it in, or delete the row.`);
  if (isDate(cell) && !isNumeric(cell))
    refuse(
      `${quoted(cell)} is a date or a time of day. Write a number in the model's unit, such as days since the first row.`,
    );
  return refuse(`${quoted(cell)} is not a number. Write a plain number without a unit, or delete the row.`);
}

function timesOf({ rows, headers }: Grid, mark: DecimalMark | undefined): number[] {
  // A first column that happens to increase would pass for the time. A capital T is more likely a temperature.
  const named = headers.at(0)?.cells.findIndex((cell) => /^(?:t|[tT]ime|TIME)(?: ?[([].*)?$/.test(cell)) ?? -1;
  if (named > 0) {
    const heading = quoted(headers[0].cells[named]);
    throw new InputError(
      `Line ${headers[0].line}: ${heading} is column ${named + 1}, but the time must come first. Move that column or, if it is not the time, rename it.`,
    );
  }
  const times = rows.map((row) => numberAt(row, 0, mark));
  if (times.length < 2)
    throw new InputError(`Line ${rows[0].line} is its only row of data. A signal needs two or more.`);
  const at = times.findIndex((time, i) => i > 0 && time <= times[i - 1]);
  if (at > 0) {
    const [row, before] = [rows[at], rows[at - 1]];
    const cause =
      times[at] === times[at - 1]
        ? `repeats that of line ${before.line}. Keep one row for each time, and write the times with enough digits.`
        : `is earlier than ${before.cells[0]} on line ${before.line}. Sort the rows by increasing time, which must be the first column.`;
    throw new InputError(`Line ${row.line}: the time ${row.cells[0]} ${cause}`);
  }
  // R and pandas write the numbers of the rows first, under no heading.
  const header = headers.at(0);
  if (header?.cells[0] === '' && header.cells.length > 2 && times.every((time, i) => time === times[0] + i)) {
    throw new InputError(
      `Line ${header.line}: the first column has no heading and may just count the rows. Delete it or, if it is the time, give it a heading.`,
    );
  }
  return times;
}

/** The number of columns. A row that is wider than the header has most likely been split at a decimal comma. */
function widthOf({ headers, rows }: Grid): number {
  const widest = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const model = headers.at(0) ?? rows[0];
  const wide = rows.find(({ cells }) => cells.slice(model.cells.length).some(isNumeric));
  if (!wide || model.cells.length < 2) return headers.length > 0 ? model.cells.length : widest;
  throw new InputError(
    `Line ${wide.line} has ${wide.cells.length} values, but line ${model.line} has ${model.cells.length}. Give every column a heading. If the numbers have commas in them, separate the columns with semicolons.`,
  );
}

/**
 * A CSV file whose first column is the time, however it was saved.
 * @throws InputError that names the line, the value and what to do.
 */
export function readTable(name: string, bytes: Uint8Array): Table {
  checkCsvSize(bytes.length);
  const text = decodeText(bytes);
  const grid = gridOf(text);
  const width = widthOf(grid);
  if (grid.rows.length * width > MOST_CELLS) {
    const [cells, limit] = [grid.rows.length * width, MOST_CELLS].map((count) => count.toLocaleString('en'));
    throw new InputError(`It has ${cells} cells, and the limit is ${limit}. ${SHORTEN}`);
  }
  const mark = decimalMarkOf(text, grid);
  const times = timesOf(grid, mark);
  const columns = Array.from({ length: width - 1 }, (_, i): Column => {
    const headings = grid.headers.map(({ cells }) => cells[i + 1].normalize()).filter(Boolean);
    try {
      return { headings, values: grid.rows.map((row) => numberAt(row, i + 1, mark)) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { headings, values: [], fault: error.message };
    }
  });
  if (columns.every(({ fault }) => fault)) throw new InputError(columns[0].fault ?? '');
  return { name, times, columns };
}
