/**
 * What a result keeps of a run, so that it can be carried on: its log of growth, and the solution over the last delay.
 * The tangents are not kept. New ones forget their start within a transient, which is left out of the average.
 */
import { column } from '../../../app/analyses/columns';
import type { LyapunovFacts } from '../../../app/analyses/lyapunov';
import type { Arrays } from '../../../app/analyses/result';
import { InputError } from '../../../app/errors';
import { ComputationError } from '../../methods/failure';
import { Trace } from '../../methods/trace';
import type { Problem } from '../problem';
import type { Findings } from '../task';
import { SpectrumRun, type RunPlan } from './spectrum-run';

/** Runs a little further, to record one delay's worth of the solution. */
function savedRun({ flow, log, problem }: SpectrumRun, prefix: string): Arrays {
  const trace = new Trace(problem.past);
  const { pieces } = trace;
  const end = flow.time + flow.report().reach;
  trace.skipTo(flow.time);
  do {
    flow.advance(end);
    flow.record(trace);
  } while (flow.time < end);
  return {
    [`${prefix}_marks`]: Float64Array.from(log.marks.flatMap((mark) => [...mark])),
    [`${prefix}_times`]: pieces.times.slice(0, pieces.count + 1),
    [`${prefix}_coefficients`]: pieces.coefficients.slice(0, pieces.count * pieces.stride),
  };
}

export function withSavedRuns(
  findings: Findings<LyapunovFacts>,
  runs: readonly SpectrumRun[],
): Findings<LyapunovFacts> {
  try {
    return {
      ...findings,
      arrays: Object.assign({}, findings.arrays, ...runs.map((run, i) => savedRun(run, `saved${i}`))),
    };
  } catch (error) {
    // A solution that ends just after the run cannot be carried on, but the run itself stands.
    if (error instanceof ComputationError) return findings;
    throw error;
  }
}

export function restoredRuns(problem: Problem, plan: RunPlan, facts: LyapunovFacts, arrays: Arrays): SpectrumRun[] {
  return facts.runs.map(({ method, order, tolerance }, i) => {
    const [log, times, coefficients] = ['marks', 'times', 'coefficients'].map((name) =>
      column(arrays, `saved${i}_${name}`),
    );
    const trace = new Trace(problem.past);
    const { pieces } = trace;
    const width = plan.count + 1;
    if (
      times.length < 2 ||
      coefficients.length !== (times.length - 1) * pieces.stride ||
      log.length < 3 * width ||
      log.length % width !== 0
    ) {
      throw new InputError('This result does not hold what is needed to carry it on. Run it afresh.');
    }
    pieces.reserve(times.length);
    pieces.times.set(times);
    pieces.coefficients.set(coefficients);
    pieces.count = times.length - 1;
    const marks = Array.from({ length: log.length / width }, (_, m) => log.slice(m * width, (m + 1) * width));
    const run = new SpectrumRun(
      problem.from(trace.asPast()),
      { method, order, tolerance },
      { ...plan, seed: plan.seed + 2 ** 24 * i },
    );
    run.inherit(marks);
    return run;
  });
}
