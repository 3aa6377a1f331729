/** Follows an equilibrium along a parameter, and locates the points where roots cross the imaginary axis. */
import { BRANCH_POINT_LIMIT, type BranchFacts } from '../../../app/analyses/branch';
import type { ParameterRange } from '../../../app/analyses/range';
import type { Root } from '../../../app/analyses/roots';
import { InputError } from '../../../app/errors';
import { brief } from '../../../app/figure/numbers';
import { ComputationError } from '../../methods/failure';
import type { Problem } from '../problem';
import type { Findings } from '../task';
import { Curve } from './curve';
import { equilibriumFrom, type Equilibrium } from './equilibria';
import { largest } from './newton';
import { carriedOver, isUnstable, spectrumAt } from './spectrum';
import { noAnswer, Steady } from './steady';

interface Station {
  readonly z: readonly number[];
  readonly unstable: readonly Root[];
  readonly value: number;
}

const MOST_STATIONS = 5000;
/** Lengths along the curve. */
const SHORTEST_STEP = 1e-7;
const LOCATED = 1e-10;
/** Over less than this, the roots hardly move. */
const NEAR = 1e-3;
const MOST_UNSTABLE = 60;
/** In sizes: the branch has gone off to infinity. */
const FURTHEST = 1e6;

const gap = (a: Station, b: Station): number => Math.hypot(...a.z.map((value, i) => value - b.z[i]));

class Branch {
  readonly points: BranchFacts['points'] = [];
  readonly remarks = new Set<string>();

  constructor(
    private readonly curve: Curve,
    private readonly observe: string,
    private readonly tick: () => void,
  ) {}

  /** @param near the unstable roots very near by, where only these can be unstable here. */
  station(z: readonly number[], near?: readonly Root[]): Station {
    const { steady, equilibrium } = this.curve.at(z);
    let roots: readonly Root[] | null = near ? carriedOver(steady, equilibrium, near) : null;
    if (!roots) {
      const spectrum = spectrumAt(steady, equilibrium, 1, 0, this.tick);
      roots = spectrum.roots;
      if (spectrum.completeness === 'uncertain')
        this.remarks.add('On part of the branch, unstable roots may have been missed.');
    }
    const value = steady.value(steady.model.expression(this.observe), equilibrium.state);
    return { z, unstable: roots.filter(isUnstable), value };
  }

  /** The stations after `start`, setting out towards one end of the range. Tells too whether they close a loop. */
  trace(start: Station, towards: 1 | -1, longest: number): { stations: Station[]; closed: boolean } {
    const stations: Station[] = [];
    let [here, step] = [start, longest];
    let tangent = this.curve.tangent(
      start.z,
      start.z.map((_, i) => (i === start.z.length - 1 ? towards : 0)),
    );
    try {
      while (!this.curve.leaves(here.z, tangent)) {
        this.tick();
        if (step < SHORTEST_STEP || stations.length > MOST_STATIONS || largest(here.z) > FURTHEST)
          throw noAnswer('It could not be followed further.', '');
        const taken = this.curve.step(here.z, tangent, step * Math.max(1, largest(here.z)));
        step = taken ? Math.min(longest, 1.5 * step) : step / 2;
        if (!taken) continue;
        const next = this.station(taken.z);
        if (next.unstable.length > Math.max(MOST_UNSTABLE, start.unstable.length))
          throw noAnswer(`Beyond it, over ${MOST_UNSTABLE} roots are unstable.`, '');
        const turned = (tangent.at(-1) ?? 0) * (taken.tangent.at(-1) ?? 0) < 0;
        stations.push(...this.crossings(here, next, turned), next);
        if (stations.length > 4 && gap(start, here) + gap(start, next) < 1.05 * gap(here, next))
          return { stations, closed: true };
        [here, tangent] = [next, taken.tangent];
      }
    } catch (error) {
      if (!(error instanceof ComputationError || error instanceof InputError)) throw error;
      const where = `${this.curve.range.name} = ${brief(this.curve.parameterAt(here.z), 6)}`;
      this.remarks.add(`The branch ends at ${where}. ${error.message.trim()}`);
    }
    return { stations, closed: false };
  }

  /** Bisects on the number of unstable roots, and gives the stations on both sides of each change. */
  private crossings(a: Station, b: Station, turned: boolean): Station[] {
    if (a.unstable.length === b.unstable.length) return [];
    const more = a.unstable.length > b.unstable.length ? a : b;
    // Where two branches cross, the corrector fails just short of the point.
    const z = gap(a, b) > LOCATED && this.points.length < BRANCH_POINT_LIMIT ? this.curve.between(a.z, b.z) : null;
    if (z) {
      const middle = this.station(z, gap(a, b) < NEAR ? more.unstable : undefined);
      return [...this.crossings(a, middle, turned), ...this.crossings(middle, b, turned)];
    }
    const frequency = Math.abs(more.unstable[more.unstable.length - 1].im);
    const [from, to] = [a, b].map((each) => this.curve.parameterAt(each.z));
    if (this.points.length >= BRANCH_POINT_LIMIT) this.remarks.add(`Only ${BRANCH_POINT_LIMIT} points are located.`);
    else {
      this.points.push({
        kind: frequency > 0 ? 'Hopf' : turned ? 'fold' : 'branch point',
        parameter: (from + to) / 2,
        error: Math.abs(to - from) + this.curve.parameterError(a.z),
        value: (a.value + b.value) / 2,
        frequency,
        changesStability: Math.min(a.unstable.length, b.unstable.length) === 0,
      });
    }
    return [a, b];
  }
}

/** @param shown an equilibrium at the model's own parameters. */
export function followBranch(
  problem: Problem,
  shown: Equilibrium,
  range: ParameterRange,
  observe: string,
): Findings<BranchFacts> {
  problem.requireParameter(range.name);
  const own = problem.model.parameters.find(({ name }) => name === range.name)?.value ?? range.from;
  const value = Math.max(Math.min(range.from, range.to), Math.min(Math.max(range.from, range.to), own));
  const first = equilibriumFrom(new Steady(problem.with([{ name: range.name, value }]).model), shown.state);
  if (!first) {
    throw noAnswer(
      `There is no such equilibrium at ${range.name} = ${brief(value, 6)}.`,
      `Give ${range.name} a value within the range, and a guess.`,
    );
  }
  const curve = new Curve(problem, range, first.sizes);
  const observed = observe.trim() || problem.model.variables[0].name;
  const branch = new Branch(curve, observed, () => problem.monitor.tick(0.5));
  const start = branch.station(curve.place(first.state, value));
  const longest = 1 / Math.min(Math.max(range.points - 1, 20), 500);
  const onwards = branch.trace(start, 1, longest);
  const back = onwards.closed ? [] : branch.trace(start, -1, longest).stations.reverse();
  const stations = [...back, start, ...onwards.stations];
  return {
    facts: { observed, points: branch.points.sort((a, b) => a.parameter - b.parameter), remarks: [...branch.remarks] },
    arrays: {
      branch_parameter: Float64Array.from(stations, ({ z }) => curve.parameterAt(z)),
      branch_value: Float64Array.from(stations, (station) => station.value),
      branch_unstable: Float64Array.from(stations, ({ unstable }) => unstable.length),
    },
  };
}
