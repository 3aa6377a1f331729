/** The form `data("rain.csv", "mm")`: a column of a table, at the time t. */
import { signalOf, type Signal } from '../data/signal';
import { labelOf, type Column, type Table } from '../data/table';
import type { Fault } from './lowering/faults';
import { parse } from './syntax/parse';
import { Problems } from './problems';
import { closestName } from './names/spelling';
import { childrenOf, type Reference, type Syntax } from './syntax/syntax';

export const DATA_FORM = 'data("rain.csv") or data("rain.csv", "mm")';

export interface DataSource {
  readonly file: string;
  /** A heading, or a place in the file where the time is 1. */
  readonly column: string | number | undefined;
}

/** Undefined where the arguments are not those of the form. */
export function sourceOf({ args }: Reference): DataSource | undefined {
  const [file, column, extra] = args ?? [];
  if (file?.kind !== 'text' || extra) return undefined;
  if (!column) return { file: file.text, column: undefined };
  if (column.kind === 'number') return { file: file.text, column: Number(column.text) };
  return column.kind === 'text' ? { file: file.text, column: column.text } : undefined;
}

/** The names of the tables that a model's text asks for. */
export function tablesNamedIn(text: string): string[] {
  if (!text.includes('data')) return [];
  const names = new Set<string>();
  const visit = (node: Syntax): void => {
    const source = node.kind === 'reference' && node.name === 'data' ? sourceOf(node) : undefined;
    if (source) names.add(source.file);
    childrenOf(node).forEach(visit);
  };
  for (const { body } of parse(new Problems(text)).statements) visit(body);
  return [...names];
}

function columnsMeant({ columns }: Table, column: DataSource['column']): readonly Column[] {
  if (column === undefined) return columns;
  if (typeof column === 'number') return columns.filter((_, i) => i + 2 === column);
  // The micro sign and μ look alike, and so do several kinds of space.
  const plain = (heading: string): string => heading.normalize('NFKC').trim();
  const loose = (heading: string): string => plain(heading).toLowerCase();
  const [exact, inAnyCase] = [plain, loose].map((spelt) =>
    columns.filter(({ headings }) => headings.some((heading) => spelt(heading) === spelt(column))),
  );
  return exact.length > 0 ? exact : inAnyCase;
}

const MOST_LISTED = 12;

export function signalFrom({ file, column }: DataSource, tables: readonly Table[]): Signal | Fault {
  const table = tables.find(({ name }) => name.normalize() === file.normalize());
  if (!table) {
    const meant = closestName(
      file,
      tables.map(({ name }) => name),
    );
    const suggestion = meant
      ? `Did you mean "${meant}"?`
      : 'Add the file with “Add data…”, or put it beside the model’s .dde file.';
    return { cause: `needs the table ${file}, which this model does not have`, suggestion };
  }
  const found = columnsMeant(table, column);
  if (found.length === 1) {
    const [{ fault }] = found;
    return fault ? { cause: 'asks for a column that cannot be read', suggestion: fault } : signalOf(table, found[0]);
  }
  const labels = table.columns.map(labelOf);
  const listed = `${labels.slice(0, MOST_LISTED).join(', ')}${labels.length > MOST_LISTED ? ', …' : ''}`;
  if (found.length === 0)
    return { cause: 'asks for a column that is not there', suggestion: `Beside the time, ${file} has ${listed}.` };
  const example = column === undefined ? labels[0] : table.columns.indexOf(found[0]) + 2;
  return {
    cause: `may mean any of ${found.length} columns`,
    suggestion: `Name one of ${listed}, or give its number, as in data("${file}", ${example}).`,
  };
}
