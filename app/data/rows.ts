/** Finds the cells of a CSV file, and where its header ends and its data begins. */
import Papa from 'papaparse';
import { InputError } from '../errors';
import { isDate, isNumeric } from './cell-numbers';

export interface Row {
  /** Where it begins in the file, counting from 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Grid {
  readonly delimiter: string;
  /** The header, then any rows above it that are as wide. */
  readonly headers: readonly Row[];
  readonly rows: readonly Row[];
}

/** Where two fit equally well, the earlier wins. A space stands for any run of them. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const SAMPLE_ROWS = 300;
const NOT_AVAILABLE = /^(?:na|n\/a|nan|null|none|-*|\?|#.*)$/i;

const isValue = (cell: string): boolean => isNumeric(cell) || isDate(cell);

export function isMissing(cell: string): boolean {
  return NOT_AVAILABLE.test(cell);
}

function split(text: string, delimiter: string, preview = 0): Row[] {
  const spaced = delimiter === ' ' ? text.replace(/[ \t]+/g, ' ').replace(/^ | $/gm, '') : text;
  const { data } = Papa.parse<string[]>(spaced, { delimiter, newline: '\n', preview });
  let next = 1;
  return data.flatMap((raw) => {
    const line = next;
    next += raw.join('').split('\n').length;
    // The parser takes a quote only as the very first character of a cell.
    const cells = raw.map((cell) =>
      cell
        .replace(/[\s\u200b]+/g, ' ')
        .trim()
        .replace(/^"(.*)"$/, '$1'),
    );
    while (cells.at(-1) === '') cells.pop();
    return cells.length > 0 ? [{ line, cells }] : [];
  });
}

function delimiterOf(text: string): string {
  const scores = DELIMITERS.map((delimiter) =>
    split(text, delimiter, SAMPLE_ROWS).reduce((score, { cells }) => {
      const filled = cells.filter((cell) => cell !== '');
      const values = filled.filter(isValue).length;
      return score + (values > 1 ? values / filled.length : filled.length > 1 ? values / 1000 : 0);
    }, 0),
  );
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** A table need not begin in the first column of its sheet. */
function withoutMargin(rows: Row[]): Row[] {
  const margin = rows
    .filter(({ cells }) => cells.filter((cell) => cell !== '').length > 1)
    .reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);
  return rows.map(({ line, cells }) => ({ line, cells: cells.slice(Math.min(margin, cells.findIndex(Boolean))) }));
}

const isComment = ({ cells }: Row): boolean => /^[#%](?!N\/A|[A-Z/0]+[!?])/.test(cells[0]);

export function gridOf(file: string): Grid {
  // Excel's own line that names the delimiter, the fence of a pasted block, and the end-of-file mark of DOS.
  const text = file.replace(/^(?:"?sep=|```).*/gim, '').replace('\u001a', '');
  const delimiter = delimiterOf(text);
  const all = withoutMargin(split(text, delimiter));
  let first = all.findIndex(({ cells }) => isValue(cells[0]) && cells.slice(1).some(isValue));
  if (first < 0) first = all.findIndex(({ cells }) => isValue(cells[0]) && cells.length > 1);
  if (first < 0) {
    throw new InputError(
      'It has no row that begins with a time and goes on with a value. Put the times, as numbers, in the first column, and the values beside them.',
    );
  }
  // A faulty first row must be reported, and not pass for a header or a title.
  const isFaultyRow = (at: number): boolean => {
    const [time, ...values] = all[at].cells;
    if (isComment(all[at])) return false;
    if (isValue(time)) return true;
    const followsHeader = at > 0 && all[at - 1].cells.length > 1 && !all[at - 1].cells.some(isValue);
    return values.length > 0 && values.every(isValue) && (followsHeader || isMissing(time) || /^[-+.\d]/.test(time));
  };
  while (first > 0 && isFaultyRow(first - 1)) first--;
  const rows = all.slice(first).filter((row) => !isComment(row));
  const above = all.slice(0, first).reverse();
  const plain = above.filter((row) => !isComment(row) && row.cells.length > 1);
  // NumPy and gnuplot write the header as a comment.
  const commented = above
    .slice(0, 1)
    .filter(isComment)
    .map(({ line, cells: [mark, ...rest] }) => {
      const name = mark.replace(/^[#%]\s*/, '');
      return { line, cells: name === '' ? rest : [name, ...rest] };
    });
  const header = plain.at(0) ?? commented.find(({ cells }) => cells.length === rows[0].cells.length);
  const others = plain.slice(1).filter(({ cells }) => cells.length === header?.cells.length);
  return { delimiter, headers: header ? [header, ...others] : [], rows };
}
