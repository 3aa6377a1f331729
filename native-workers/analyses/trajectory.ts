import { arraysOfRun, extentOf } from '../../app/analyses/columns';
import { methodsOf, splitList } from '../../app/analyses/lists';
import { SAME_TRAJECTORY, TRAJECTORY_FIELDS, type TrajectoryFacts } from '../../app/analyses/trajectory';
import { ComputationError } from '../methods/failure';
import { chooseSolver, RESOLVED_TRAJECTORY } from './choose-solver';
import { observableOf, variablesOf } from './observable';
import { openTask, type Problem, type Solver } from './problem';
import { numbered, sampleInterval, Sampler, sampleTimes } from './sampling';
import { roundNumber } from './survey';
import { stageOf, type Findings, type Monitor, type Task } from './task';

const TOLERANCE = 1e-8;
const TIME_SCALES = 20;
const CHECK_SAMPLES = 2000;
const CHECK_TIGHTENING = 30;

/** Runs again, more tightly, and compares. */
function check(problem: Problem, solver: Solver, first: Sampler, monitor: Monitor): TrajectoryFacts['check'] {
  const tolerance = Math.max(solver.tolerance / CHECK_TIGHTENING, 1e-15);
  const stride = Math.ceil(first.times.length / CHECK_SAMPLES);
  const times = first.times.filter((_, i) => i % stride === 0);
  const second = new Sampler(problem, { ...solver, tolerance }, first.observables, times);
  try {
    second.run(monitor);
  } catch (error) {
    // A tighter run that fails has parted from this one, which the comparison below finds.
    if (!(error instanceof ComputationError)) throw error;
  }
  const [own, other] = [first.values, second.values];
  const ranges = own.map((x) => extentOf(x)).map(([low, high]) => high - low);
  let difference = 0;
  for (let i = 0; i < times.length; i++) {
    const gaps = own.map((x, v) => Math.abs(x[i * stride] - other[v][i]) / (ranges[v] + 1e-9 * Math.abs(x[0]) || 1));
    const gap = gaps.reduce((a, b) => Math.max(a, b));
    if (!(gap <= SAME_TRAJECTORY)) return { tolerance, difference, partsAt: times[i] };
    difference = Math.max(difference, gap);
  }
  return { tolerance, difference, partsAt: null };
}

export function computeTrajectory(task: Task): Findings<TrajectoryFacts> {
  const { monitor, index } = task;
  const { settings, problem, model } = openTask(task, TRAJECTORY_FIELDS);
  const shown = splitList(settings.show);
  const variables = shown.length > 0 ? shown : model.variables.map(({ name }) => name);
  const observables = shown.length > 0 ? shown.map((text) => observableOf(model.expression(text))) : variablesOf(model);
  const { room } = problem;
  const time = settings.time ?? (room < Infinity ? room : roundNumber(TIME_SCALES * problem.survey.timeScale));
  const times = sampleTimes(
    model.start,
    time,
    sampleInterval(problem, settings.sample, time, variables.length),
    variables.length,
  );
  const choice = methodsOf(settings)[index];
  const solver = chooseSolver(problem, { tolerance: TOLERANCE, resolution: RESOLVED_TRAJECTORY }, choice);
  const sampler = new Sampler(problem, solver, observables, times);

  const findings = (checked: TrajectoryFacts['check'] = null): Findings<TrajectoryFacts> => ({
    facts: { variables, solver: problem.factsOf(solver, sampler.flow), check: checked },
    arrays: arraysOfRun(index, { time: sampler.times, ...numbered('value', sampler.values) }),
  });
  monitor.track(findings);
  const checks = choice.method === 'auto';
  sampler.run(stageOf(monitor, 0, checks ? 0.4 : 1));
  return findings(checks ? check(problem, solver, sampler, stageOf(monitor, 0.4, 1)) : null);
}
