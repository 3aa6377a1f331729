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
 * `x(0)=` begins, even where that is a formula. Call this when the writer has seen every other formula.
 */
export function startRows(statements: readonly Statement[], names: Names, writer: Writer, report: Report): Row[] {
  const starts = new Map<Statement, Statement>();
  const histories = new Map<Statement, Statement>();
  for (const statement of statements) {
    const { kind, name, line } = statement;
    if (kind !== 'init' && kind !== 'history') continue;
    const variable = names.find(name);
    if (variable?.kind === 'equation') {
      starts.set(variable, statement);
      if (kind === 'history') histories.set(variable, statement);
    } else if (variable?.kind !== 'refused') {
      report.errors.add(line, `${quoted(name)} has no differential equation, so it takes no start value.`);
    }
  }
  return statements
    .filter(({ kind }) => kind === 'equation')
    .flatMap((variable): Row[] => {
      const name = names.spelling(variable);
      const { line, body } = starts.get(variable) ?? { line: variable.line, body: '0' };
      const start = leadingNumber(body);
      if (!start.whole) {
        const cause = `XPPAUT takes only the number that ${quoted(body)} begins with, or 0`;
        report.warnings.add(line, `${name} starts at ${start.text}: ${cause}.`);
      }
      // A past that nothing reads may as well be the start value.
      if (!writer.delayed.has(variable)) return [{ line, text: `history ${name} = ${start.text}` }];
      const history = histories.get(variable);
      const past = (history && report.attempt(history.line, () => writer.formula(history).body)) ?? '0';
      const row = { line: history?.line ?? line, text: `history ${name} = ${past}` };
      return Number(past) === start.value ? [row] : [row, { line, text: `initial ${name} = ${start.text}` }];
    });
}
