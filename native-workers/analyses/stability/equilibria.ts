import { mean } from 'd3-array';
import { closest } from 'fastest-levenshtein';
import { InputError } from '../../../app/errors';
import { contains, nodesOf } from '../../../app/model/expression';
import type { Model, Override } from '../../../app/model/model';
import { ComputationError } from '../../methods/failure';
import { pastOf } from '../../methods/past';
import { seededRandom } from '../../numerics/random';
import { observableOf } from '../observable';
import type { Problem } from '../problem';
import { Sampler, sampleTimes } from '../sampling';
import { stageOf } from '../task';
import { largest, newton, type Equations } from './newton';
import { noAnswer, type Steady } from './steady';

export interface Equilibrium {
  readonly state: readonly number[];
  /** A large change in each variable. */
  readonly sizes: readonly number[];
}

/** Enough for a triple solution, which Newton's method nears by only a third in each step. */
const MOST_STEPS = 120;
const RANDOM_STARTS = 24;
/** Each start of a large model is slow, and so it has fewer. */
const RANDOM_NUMBERS = 300;
/** As parts of the sizes. */
const SAME = 1e-6;
const ROUNDING = 1e-10;

/** ∂F/∂x, with each column times its variable's size. */
export function jacobianOf(steady: Steady, state: readonly number[], sizes: readonly number[]): number[][] {
  const jacobian = state.map(() => state.map(() => 0));
  for (const { row, variable, weight } of steady.terms(state)) jacobian[row][variable] += weight * sizes[variable];
  return jacobian;
}

function sizesAt({ model }: Steady, start: readonly number[]): number[] {
  const { initial } = pastOf(model);
  return start.map((value, i) => Math.max(Math.abs(value), Math.abs(initial[i]) || 0) || 1);
}

export function equilibriumFrom(
  steady: Steady,
  start: readonly number[],
  sizes = sizesAt(steady, start),
): Equilibrium | null {
  const stateAt = (z: readonly number[]): number[] => z.map((value, i) => value * sizes[i]);
  const rowSizes = jacobianOf(steady, start, sizes).map((row) => largest(row) || 1);
  const equations: Equations = {
    residual: (z) => steady.residual(stateAt(z)).map((value, i) => value / rowSizes[i]),
    jacobian: (z) => jacobianOf(steady, stateAt(z), sizes).map((row, i) => row.map((value) => value / rowSizes[i])),
  };
  const z = newton(
    equations,
    start.map((value, i) => value / sizes[i]),
    MOST_STEPS,
  );
  if (!z) return null;
  const rounded = z.map((value) => (Math.abs(value) < ROUNDING ? 0 : value));
  const state = stateAt(largest(equations.residual(rounded)) <= largest(equations.residual(z)) ? rounded : z);
  return { state, sizes: sizes.map((size, i) => Math.max(size, Math.abs(state[i]))) };
}

/** @throws InputError for a name that is no variable. */
export function withGuess({ variables }: Model, state: readonly number[], guess: readonly Override[]): number[] {
  const names = variables.map(({ name }) => name);
  const stray = guess.find(({ name }) => !names.includes(name));
  if (stray)
    throw new InputError(
      `The guess names “${stray.name}”, which is no variable. Did you mean “${closest(stray.name, names)}”?`,
    );
  const given = new Map(guess.map(({ name, value }) => [name, value]));
  return names.map((name, i) => given.get(name) ?? state[i]);
}

/** The mean of a short run, which tends to circle the equilibrium that matters. Failing that, the history. */
function centreOf(problem: Problem): readonly number[] {
  const { model, past } = problem;
  // With a kernel, even a short run can take a minute.
  const integrals = nodesOf(model.variables.map(({ rate }) => rate)).filter(({ op }) => op === 'integral');
  if (integrals.some(({ args }) => contains(args[0], ({ op }) => op === 'time'))) return past.initial;
  try {
    const length = 10 * problem.survey.timeScale;
    const observables = model.variables.map((_, i) => observableOf(model.graph.present(i)));
    const times = sampleTimes(past.start + length, length, length / 97, observables.length);
    const sampler = new Sampler(problem, { method: 'direct', order: null, tolerance: 1e-4 }, observables, times);
    const centre = sampler.run(stageOf(problem.monitor, 0, 0)).values.map((values) => mean(values) ?? NaN);
    sampler.flow.release();
    // A solution that has run away, or died out, says nothing of the sizes that matter.
    const changes = centre.map((value, i) => Math.abs(value) / (Math.abs(past.initial[i]) || 1));
    return changes.every((change) => change < 1e6) ? centre : past.initial;
  } catch (error) {
    if (error instanceof ComputationError) return past.initial;
    throw error;
  }
}

function distance({ state, sizes }: Equilibrium, to: readonly number[]): number {
  return largest(state.map((value, i) => (value - to[i]) / sizes[i]));
}

/**
 * Those that Newton's method finds from several starts. The first is the one that the guess leads to or, without a
 * guess, the one nearest to where the solution goes.
 */
export function findEquilibria(problem: Problem, steady: Steady, guess: readonly Override[]): Equilibrium[] {
  const centre = withGuess(problem.model, centreOf(problem), guess);
  const sizes = sizesAt(steady, centre);
  const random = seededRandom(1, 0);
  const scattered = Array.from({ length: Math.min(RANDOM_STARTS, Math.ceil(RANDOM_NUMBERS / sizes.length)) }, (_, i) =>
    sizes.map((size) => size * 3 ** (i % 4) * (2 * random() - 1)),
  );
  const found: Equilibrium[] = [];
  for (const start of [centre, problem.past.initial, centre.map(() => 0), ...scattered]) {
    problem.monitor.tick(0);
    const equilibrium = equilibriumFrom(steady, start, sizes);
    if (!equilibrium && start === centre && guess.length > 0)
      throw noAnswer('Newton’s method finds no equilibrium from this guess.', 'Try another guess, or none.');
    if (equilibrium && found.every((other) => distance(other, equilibrium.state) > SAME)) found.push(equilibrium);
  }
  if (found.length === 0) {
    throw noAnswer(
      `Newton’s method finds no equilibrium from any of ${scattered.length + 3} starts.`,
      'Give a guess. A model with a phase that keeps turning has none.',
    );
  }
  const guessed = found.splice(0, guess.length > 0 ? 1 : 0);
  return [...guessed, ...found.sort((a, b) => distance(a, centre) - distance(b, centre))];
}
