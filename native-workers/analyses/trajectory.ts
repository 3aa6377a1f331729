import { readSettings } from '../../app/analyses/fields';
import { SAME_TRAJECTORY, TRAJECTORY_FIELDS, type TrajectoryFacts } from '../../app/analyses/trajectory';
import { readModel } from '../../app/model/check';
import { ComputationError } from '../methods/failure';
import { chooseSolver, RESOLVED_TRAJECTORY } from './choose-solver';
import { variablesOf } from './observable';
import { Problem, type Solver } from './problem';
import { Sampler, sampleTimes } from './sampling';
import { roundNumber } from './survey';
import { stageOf, type Findings, type Monitor, type Task } from './task';

const TOLERANCE = 1e-8;
const TIME_SCALES = 20;
const SAMPLES_PER_PERIOD = 50;
const MOST_AUTOMATIC_SAMPLES = 1_000_000;
const CHECK_SAMPLES = 2000;
const CHECK_TIGHTENING = 30;

/** Runs again, more tightly, and compares. */
function check(problem: Problem, solver: Solver, first: Sampler, monitor: Monitor): TrajectoryFacts['check'] {
  const tolerance = Math.max(solver.tolerance / CHECK_TIGHTENING, 1e-15);
  const stride = Math.ceil(first.times.length / CHECK_SAMPLES);
  const times = first.times.filter((_, i) => i % stride === 0);
  const second = new Sampler(problem, { ...solver, tolerance }, variablesOf(problem.model), times);
  try {
    second.run(monitor);
  } catch (error) {
    // A tighter run that fails has parted from this one, which the comparison below finds.
    if (!(error instanceof ComputationError)) throw error;
  }
  const [own, other] = [first.values, second.values];
  const ranges = own.map((x) => x.reduce((a, b) => Math.max(a, b)) - x.reduce((a, b) => Math.min(a, b)));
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
  const { monitor } = task;
  const settings = readSettings(TRAJECTORY_FIELDS, task.settings);
  const model = readModel(task.model, settings.set);
  const problem = new Problem(model, settings, monitor);
  const time = settings.time ?? roundNumber(TIME_SCALES * problem.survey.timeScale);
  const finest = (): number => Math.min(problem.survey.period / SAMPLES_PER_PERIOD, time / 1000);
  const interval =
    settings.sample ?? roundNumber(Math.max(finest(), (time * model.variables.length) / MOST_AUTOMATIC_SAMPLES));
  const times = sampleTimes(model.start, time, interval, model.variables.length);
  const solver = chooseSolver(problem, { tolerance: TOLERANCE, resolution: RESOLVED_TRAJECTORY });
  const sampler = new Sampler(problem, solver, variablesOf(model), times);

  const findings = (checked: TrajectoryFacts['check'] = null): Findings<TrajectoryFacts> => ({
    facts: {
      variables: model.variables.map(({ name }) => name),
      solver: problem.factsOf(solver, sampler.flow),
      check: checked,
    },
    arrays: {
      time: sampler.times,
      ...Object.fromEntries(sampler.values.map((x, variable) => [`value${variable}`, x])),
    },
  });
  monitor.track(findings);
  const checks = settings.method === 'auto';
  sampler.run(stageOf(monitor, 0, checks ? 0.4 : 1));
  return findings(checks ? check(problem, solver, sampler, stageOf(monitor, 0.4, 1)) : null);
}
