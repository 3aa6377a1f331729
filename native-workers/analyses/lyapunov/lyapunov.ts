import { LYAPUNOV_FIELDS, lyapunovFacts, type LyapunovFacts } from '../../../app/analyses/lyapunov';
import { ComputationError } from '../../methods/failure';
import { openTask } from '../problem';
import type { Findings, Task } from '../task';
import { CrossCheck } from './cross-check';
import { findingsOfCheck, findingsOfRun } from './findings';
import { loneSolver } from './lone-solver';
import { Goal, planOf } from './run-length';
import { restoredRuns, withSavedRuns } from './saved-run';
import { SpectrumRun } from './spectrum-run';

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
