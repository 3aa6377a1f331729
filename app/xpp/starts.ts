import type { Names } from './names';
import { quoted, type Report } from './report';
import { leadingNumber, type Statement } from './statements';
import type { Writer } from './writer';

/** A line of the translation, and the line of the file that it comes from. */
export interface Row {
  readonly line: number;
  readonly text: string;
}

/**
 * In XPPAUT the history is 0 unless `x(0)=` gives one. The start value is the number with which the last `init x=` or
 * `x(0)=` begins, even where that is a formula. `x[1..9](0)=` is another thing: its formula is computed, wins over both
 * as the start value, and gives no history. Call this when the writer has seen every other formula.
 */
export function startRows(statements: readonly Statement[], names: Names, writer: Writer, report: Report): Row[] {
  const starts = new Map<Statement, Statement>();
  const histories = new Map<Statement, Statement>();
  for (const statement of statements) {
    const { kind, name, line } = statement;
    if (kind !== 'init' && kind !== 'history' && kind !== 'starts') continue;
    const variable = names.find(name);
    if (variable?.kind === 'equation') {
      if (kind === 'starts' || starts.get(variable)?.kind !== 'starts') starts.set(variable, statement);
      if (kind === 'history') histories.set(variable, statement);
    } else if (variable?.kind !== 'refused') {
      report.errors.add(line, `${quoted(name)} has no differential equation, so it takes no start value.`);
    }
  }

  function formula(statement?: Statement): string {
    return (statement && report.attempt(statement.line, () => writer.formula(statement).body)) ?? '0';
  }

  function startValue(start?: Statement): string {
    if (!start || start.kind === 'starts') return formula(start);
    const { text, whole } = leadingNumber(start.body);
    const cause = `XPPAUT takes only the number that ${quoted(start.body)} begins with, or 0`;
    if (!whole) report.warnings.add(start.line, `${start.name} starts at ${text}: ${cause}.`);
    return text;
  }

  return statements
    .filter(({ kind }) => kind === 'equation')
    .flatMap((variable): Row[] => {
      const name = names.spelling(variable);
      const [start, history] = [starts.get(variable), histories.get(variable)];
      const { line } = start ?? variable;
      const value = startValue(start);
      // A past that nothing reads may as well be the start value.
      if (!writer.delayed.has(variable)) return [{ line, text: `history ${name} = ${value}` }];
      if (!history && start?.kind === 'starts')
        report.warnings.add(line, 'The history is 0: in XPPAUT, x[…](0)= sets only the start values.');
      const past = formula(history);
      const row = { line: history?.line ?? line, text: `history ${name} = ${past}` };
      return Number(past) === Number(value) ? [row] : [row, { line, text: `initial ${name} = ${value}` }];
    });
}
