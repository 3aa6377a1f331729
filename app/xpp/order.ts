import { quoted, type Report } from './report';
import type { Statement } from './statements';

/**
 * XPPAUT computes fixed quantities from top to bottom, so one that uses a later one gets a stale value, which depends on
 * the step. It computes derived parameters likewise, and once before the run.
 */
export function checkOrder(uses: ReadonlyMap<Statement, ReadonlySet<Statement>>, report: Report): void {
  const computed = new Set<Statement>();
  for (const kind of ['derived', 'fixed']) {
    // What a function needs is ready for every later caller if it was for the first.
    const entered = new Set<Statement>();
    for (const [statement, direct] of uses) {
      if (statement.kind !== kind) continue;
      if (kind === 'derived' && /\bt\b/i.test(statement.body))
        report.errors.add(statement.line, 'A derived parameter cannot use the time. Remove the "!".');
      const pending = [...direct];
      for (let used = pending.pop(); used; used = pending.pop()) {
        const { name, line } = used;
        if (used.kind === 'function' && !entered.has(used)) {
          entered.add(used);
          for (const inner of uses.get(used) ?? []) pending.push(inner);
        } else if (kind === 'derived' && (used.kind === 'equation' || used.kind === 'fixed')) {
          report.errors.add(
            statement.line,
            `A derived parameter can use only parameters, and ${quoted(name)} is none.`,
          );
        } else if (used.kind === kind && !computed.has(used)) {
          const cause = `${quoted(name)} is used before line ${line} computes it, where XPPAUT takes a stale value.`;
          report.errors.add(statement.line, `${cause} Define it first.`);
        }
      }
      computed.add(statement);
    }
  }
}
