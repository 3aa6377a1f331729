import { labelOf, type Table } from '../data/table';
import { CONSTANTS, FORMS, FUNCTIONS } from '../model/builtins';
import { tablesNamedIn } from '../model/measured';
import { plainName, tokenize } from '../model/syntax/tokens';
import type { StudyModel } from './study';

const QUOTES = /["“„”]/g;

/** A line that declares the first usable column, under a name that the model does not define yet. */
function declaration(text: string, { name, columns }: Table): string {
  const tokens = tokenize(text);
  const defined = tokens
    .filter((token) => token.startsLine)
    .flatMap((token) => [token.text, token.text.replace(/^d/, '')]);
  const taken = new Set(['t', 'data', ...defined, ...CONSTANTS.keys(), ...FORMS.keys(), ...FUNCTIONS.keys()]);
  const stem = /^[\p{Lu}\p{Ll}][\p{Lu}\p{Ll}\d_]*/u.exec(plainName(name))?.[0] ?? 'signal';
  let signal = stem;
  for (let number = 2; taken.has(signal); number++) signal = `${stem}${number}`;
  const index = columns.findIndex(({ fault }) => !fault);
  const [heading = ''] = columns[index].headings;
  const isUsable =
    heading.search(QUOTES) < 0 && columns.filter(({ headings }) => headings.includes(heading)).length === 1;
  const column = columns.length === 1 ? '' : `, ${isUsable ? labelOf(columns[index], index) : index + 2}`;
  return `${signal} = data("${name}"${column})`;
}

/** Adds a table, or replaces the one of its name. Where the text does not use it yet, it gains a line that does. */
export function withTable({ text, tables = [] }: StudyModel, given: Table): Pick<StudyModel, 'text' | 'tables'> {
  const file = given.name.normalize().replace(QUOTES, '');
  // A model from a .dde file may name it with its folder.
  const meant = tablesNamedIn(text).filter((name) => name.normalize().split(/[\\/]/).at(-1) === file);
  const table = { ...given, name: meant.length === 1 ? meant[0] : file };
  const isNamed = meant.includes(table.name);
  return {
    text: isNamed ? text : `${text.trimEnd()}\n\n${declaration(text, table)}\n`,
    tables: [...tables.filter(({ name }) => name !== table.name), table],
  };
}
