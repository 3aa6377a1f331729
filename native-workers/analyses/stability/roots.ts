import { readSettings } from '../../../app/analyses/fields';
import { readRange } from '../../../app/analyses/range';
import { ROOTS_FIELDS, type RootsFacts } from '../../../app/analyses/roots';
import { SOLVER_FIELDS } from '../../../app/analyses/solver-fields';
import { ComputationError } from '../../methods/failure';
import { openTask } from '../problem';
import type { Findings, Task } from '../task';
import { followBranch } from './branch';
import { findEquilibria, type Equilibrium } from './equilibria';
import { isUnstable, spectrumAt, type Spectrum } from './spectrum';
import { Steady } from './steady';

const MOST_OTHERS = 8;
/** With more variables, the roots of each equilibrium take seconds. */
const FEW_VARIABLES = 20;

function stabilityOf({ roots, completeness }: Spectrum): RootsFacts['stability'] {
  const [{ re, error }] = roots;
  if (roots.some(isUnstable)) return 'unstable';
  return re < -error && completeness !== 'uncertain' ? 'stable' : 'undecided';
}

export function computeRoots(task: Task): Findings<RootsFacts> {
  const { set, guess, count, vary, observe } = readSettings(ROOTS_FIELDS, task.settings);
  const { problem, model } = openTask({ ...task, settings: { set } }, SOLVER_FIELDS);
  const tick = (): void => task.monitor.tick(0.1);
  const steady = new Steady(model);
  const [shown, ...rest] = findEquilibria(problem, steady, guess);
  const spectrum = spectrumAt(steady, shown, count, 0, tick);
  const named = ({ state }: Equilibrium): Record<string, number> =>
    Object.fromEntries(model.variables.map(({ name }, i) => [name, state[i]]));
  const facts: RootsFacts = {
    equilibrium: named(shown),
    roots: spectrum.roots.slice(0, count),
    stability: stabilityOf(spectrum),
    unstable: spectrum.roots.filter(isUnstable).length,
    order: spectrum.order,
    completeness: spectrum.completeness,
    others: [],
    branch: null,
  };
  task.monitor.track(() => ({ facts, arrays: {} }));

  for (const other of rest.slice(0, MOST_OTHERS)) {
    let stability: RootsFacts['stability'] | null = null;
    try {
      if (other.state.length <= FEW_VARIABLES) stability = stabilityOf(spectrumAt(steady, other, 1, Infinity, tick));
    } catch (error) {
      if (!(error instanceof ComputationError)) throw error;
    }
    facts.others.push({ equilibrium: named(other), stability });
  }
  if (vary === '') return { facts, arrays: {} };
  const { facts: branch, arrays } = followBranch(problem, shown, readRange(vary), observe);
  return { facts: { ...facts, branch }, arrays };
}
