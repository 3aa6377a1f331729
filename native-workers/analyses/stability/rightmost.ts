import type { Root } from '../../../app/analyses/roots';
import type { Model, Override } from '../../../app/model/model';
import { pastOf } from '../../methods/past';
import type { Problem } from '../problem';
import { equilibriumFrom, findEquilibria, withGuess } from './equilibria';
import { spectrumAt } from './spectrum';
import { noAnswer, Steady } from './steady';

/** The equilibrium that the stability analysis would show, as a guess for other values of the parameters. */
export function guessFor(problem: Problem, guess: readonly Override[]): Override[] {
  const [{ state }] = findEquilibria(problem, new Steady(problem.model), guess);
  return problem.model.variables.map(({ name }, i) => ({ name, value: state[i] }));
}

/** At the equilibrium that the guess leads to. @throws ComputationError where there is none, or the root is in doubt. */
export function rightmostRoot(model: Model, guess: readonly Override[]): Root {
  const steady = new Steady(model);
  const equilibrium = equilibriumFrom(steady, withGuess(model, pastOf(model).initial, guess));
  if (!equilibrium) throw noAnswer('Newton’s method finds no equilibrium here.', 'Try another guess.');
  const { roots, completeness } = spectrumAt(steady, equilibrium, 1, Infinity);
  if (completeness !== 'uncertain') return roots[0];
  throw noAnswer('The delay is too long to be sure of the rightmost root.', 'Map the largest exponent instead.');
}
