import { readSettings } from '../../../app/analyses/fields';
import { LYAPUNOV_FIELDS, type LyapunovFacts } from '../../../app/analyses/lyapunov';
import { readModel } from '../../../app/model/check';
import { chooseSolver, RESOLVED_STATISTICS } from '../choose-solver';
import { Problem } from '../problem';
import type { Findings, Task } from '../task';
import { CrossCheck } from './cross-check';
import { findingsOfCheck, findingsOfRun } from './findings';
import { Goal, planOf } from './run-length';
import { SpectrumRun } from './spectrum-run';

/** Nothing checks a named method, so it runs tightly enough for the most sensitive model that we know. */
export const LONE_TOLERANCES = { direct: 1e-8, galerkin: 1e-6, mol: 1e-6 };

export function computeLyapunov({ model, settings: given, monitor }: Task): Findings<LyapunovFacts> {
  const settings = readSettings(LYAPUNOV_FIELDS, given);
  const problem = new Problem(readModel(model, settings.set), settings, monitor);
  const plan = planOf(problem, settings);
  const goal = new Goal(settings, settings.method === 'auto' ? 2 : 1);
  if (settings.method === 'auto') {
    const check = new CrossCheck(problem, plan, goal);
    monitor.track(() => findingsOfCheck(check, goal));
    check.run(monitor);
    return findingsOfCheck(check, goal);
  }
  const wants = { tolerance: LONE_TOLERANCES[settings.method], resolution: RESOLVED_STATISTICS, tangents: plan.count };
  const run = new SpectrumRun(problem, chooseSolver(problem, wants), plan);
  monitor.track(() => findingsOfRun(run, goal));
  goal.pursue(run, monitor);
  return findingsOfRun(run, goal);
}
