import { LYAPUNOV_FIELDS, type LyapunovFacts } from '../../../app/analyses/lyapunov';
import { chooseSolver, RESOLVED_STATISTICS } from '../choose-solver';
import { openTask, type Problem, type Solver } from '../problem';
import type { Findings, Task } from '../task';
import { CrossCheck } from './cross-check';
import { findingsOfCheck, findingsOfRun } from './findings';
import { Goal, planOf } from './run-length';
import { SpectrumRun } from './spectrum-run';

/** Nothing checks a named method, so it runs tightly enough for the most sensitive model that we know. */
export const LONE_TOLERANCES = { direct: 1e-8, galerkin: 1e-6, mol: 1e-6 };

/** Where thousands of runs make one picture, and the method is left to us. */
const SURVEYING_TOLERANCE = 1e-6;

/** The solver for exponents that nothing will check. */
export function loneSolver(problem: Problem, tangents: number): Solver {
  const { method } = problem.settings;
  const tolerance = method === 'auto' ? SURVEYING_TOLERANCE : LONE_TOLERANCES[method];
  return chooseSolver(problem, { tolerance, resolution: RESOLVED_STATISTICS, tangents });
}

export function computeLyapunov(task: Task): Findings<LyapunovFacts> {
  const { monitor } = task;
  const { settings, problem } = openTask(task, LYAPUNOV_FIELDS);
  const plan = planOf(problem, settings);
  const goal = new Goal(settings, settings.method === 'auto' ? 2 : 1);
  if (settings.method === 'auto') {
    const check = new CrossCheck(problem, plan, goal);
    monitor.track(() => findingsOfCheck(check, goal));
    check.run(monitor);
    return findingsOfCheck(check, goal);
  }
  const run = new SpectrumRun(problem, loneSolver(problem, plan.count), plan);
  monitor.track(() => findingsOfRun(run, goal));
  goal.pursue(run, monitor);
  return findingsOfRun(run, goal);
}
