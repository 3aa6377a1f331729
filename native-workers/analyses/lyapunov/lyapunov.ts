import { LYAPUNOV_FIELDS, lyapunovFacts, type LyapunovFacts } from '../../../app/analyses/lyapunov';
import { ComputationError } from '../../methods/failure';
import { chooseSolver, RESOLVED_STATISTICS } from '../choose-solver';
import { openTask, type Problem, type Solver } from '../problem';
import type { Findings, Task } from '../task';
import { CrossCheck } from './cross-check';
import { findingsOfCheck, findingsOfRun } from './findings';
import { Goal, planOf } from './run-length';
import { restoredRuns, withSavedRuns } from './saved-run';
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
  const { monitor, previous } = task;
  const { settings, problem } = openTask(task, LYAPUNOV_FIELDS);
  const plan = planOf(problem, settings);
  const goal = new Goal(settings, settings.method === 'auto' ? 2 : 1);
  const earlier = previous && lyapunovFacts.parse(previous.facts);
  const restored = earlier && restoredRuns(problem, plan, earlier, previous.arrays);

  function complete(
    findings: (failed: boolean) => Findings<LyapunovFacts>,
    work: () => readonly SpectrumRun[],
  ): Findings<LyapunovFacts> {
    monitor.track(() => findings(false));
    try {
      const runs = work();
      return withSavedRuns(findings(false), runs);
    } catch (error) {
      if (error instanceof ComputationError) monitor.track(() => findings(true));
      throw error;
    }
  }

  if (settings.method === 'auto') {
    const check = new CrossCheck(problem, plan, goal);
    return complete(
      (failed) => findingsOfCheck(check, goal, failed),
      () => {
        if (restored) check.extend(restored, earlier.whyNotGalerkin, monitor);
        else check.run(monitor);
        return check.runs;
      },
    );
  }
  const run = restored?.[0] ?? new SpectrumRun(problem, loneSolver(problem, plan.count), plan);
  return complete(
    (failed) => findingsOfRun(run, goal, failed),
    () => {
      goal.pursue(run, monitor);
      return [run];
    },
  );
}
