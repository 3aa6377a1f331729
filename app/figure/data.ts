import Papa from 'papaparse';

/** Numbers at full precision, in named columns. A value that is missing is NaN, or lies past its column's end. */
export type DataSet = readonly { readonly name: string; readonly values: ArrayLike<number> }[];

const ROWS_PER_CHUNK = 8192;

/** CSV, in pieces, so that ten million rows never have to be one string. */
export function* csvChunks(columns: DataSet): Generator<string> {
  if (columns.length === 0) return;
  // A spreadsheet would run a name such as “-x(t - 1)” as a formula.
  yield `${Papa.unparse([columns.map(({ name }) => name)], { escapeFormulae: true })}\n`;
  const rows = columns.reduce((most, { values }) => Math.max(most, values.length), 0);
  for (let first = 0; first < rows; first += ROWS_PER_CHUNK) {
    let chunk = '';
    for (let row = first; row < Math.min(rows, first + ROWS_PER_CHUNK); row++) {
      chunk += `${columns.map(({ values }) => (Number.isFinite(values[row]) ? values[row] : '')).join(',')}\n`;
    }
    yield chunk;
  }
}
