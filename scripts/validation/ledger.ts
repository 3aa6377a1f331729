import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Settings } from '../../app/analyses/fields';
import { exponentName, type Estimate, type LyapunovFacts } from '../../app/analyses/lyapunov';
import type { Result } from '../../app/analyses/result';
import { brief, withError } from '../../app/figure/numbers';
import { JobRunner } from '../../src-main/jobs/runner';
import { ROOT } from '../root';
import type { Reference, ReferenceSpectrum } from './references';

export function textOf(file: string): string {
  return readFileSync(join(ROOT, file), 'utf8');
}

export async function withRunner<Value>(work: (runner: JobRunner) => Promise<Value>, threads?: number): Promise<Value> {
  const runner = new JobRunner(join(ROOT, 'dist/worker.cjs'), threads);
  return work(runner).finally(() => runner.close());
}

/** @throws if the job did not finish. */
export async function finished(runner: JobRunner, kind: string, model: string, settings: Settings): Promise<Result> {
  const result = await runner.run({ kind, model, settings });
  const failure = result.parts.find((part) => part.failure)?.failure;
  if (failure) throw new Error(`${failure.message} ${failure.remedy}`);
  return result;
}

/** The facts of a result that we have just computed ourselves. */
export function factsOf<Facts = LyapunovFacts>(result: Result): Facts[] {
  return result.parts.map(({ facts }) => facts as Facts);
}

export function markdownTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Within four standard errors of the difference. */
export function agrees({ value, error }: Estimate, [expected, uncertainty]: Reference): boolean {
  return Math.abs(value - expected) <= 4 * Math.hypot(error, uncertainty);
}

/** Our values beside those of others. */
export class Ledger {
  private readonly rows: string[][] = [];
  disagreements = 0;

  add(quantity: string, paper: string, independent: string, ours: string, agreement: boolean): void {
    this.rows.push([quantity, paper, independent, ours, agreement ? 'yes' : 'NO']);
    if (!agreement) this.disagreements++;
  }

  addEstimate(quantity: string, ours: Estimate, reference: Reference, paper?: number, mark = ''): void {
    const size = Math.max(Math.abs(ours.value), 30 * ours.error);
    const independent = reference[1] === 0 ? brief(reference[0], 8) : withError(...reference);
    this.add(
      quantity,
      paper === undefined ? '' : brief(paper, 4),
      independent,
      withError(ours.value, ours.error, size) + mark,
      agrees(ours, reference),
    );
  }

  addSpectrum(
    label: string,
    ours: readonly (Estimate & { confirmed?: boolean | null })[],
    { exponents, paper }: ReferenceSpectrum,
  ): void {
    ours.forEach((each, j) => {
      const reference = exponents[j];
      if (reference)
        this.addEstimate(
          `${label}: ${exponentName(j)}`,
          each,
          reference,
          paper?.[j],
          each.confirmed === false ? ', unconfirmed' : '',
        );
    });
  }

  toString(): string {
    return markdownTable(['Quantity', 'Paper', 'Independent', 'DelayLab', 'Agrees'], this.rows);
  }
}
