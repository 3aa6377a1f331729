import type { Estimate, LyapunovFacts } from '../../../app/analyses/lyapunov';
import { brief, withError } from '../../../app/figure/numbers';
import { isZero, zeroTolerance } from './scales';

/** What the runs showed beside the exponents. */
export interface Circumstances {
  readonly timeScale: number;
  /** The time averaged over. */
  readonly time: number;
  readonly autonomous: boolean;
  /** Whether the forcing is known to repeat. */
  readonly periodicForcing: boolean;
  /** Asked only of a solution that runs away. */
  isLinear(): boolean;
  readonly atRest: boolean;
  /** The logarithm of the factor by which the solution's range grew during the average. */
  readonly expansion: number;
  /** Why the largest exponent is not to be believed, if it is not. */
  readonly doubt: string | null;
}

export type Verdict = Pick<LyapunovFacts, 'verdict' | 'regime' | 'reason'>;

/** Growth like a power of t gives a few e-foldings in all, and chaos gives ever more. */
const FEWEST_FOLDINGS = 20;
/** “Zero” rules chaos out only if three errors are below this many e-foldings in a time scale. */
const SHARP_ZERO = 0.05;

function undecided(reason: string): Verdict {
  return { verdict: 'undecided', regime: null, reason };
}

/** Whether the largest exponent only measures how the solution itself runs away. */
export function isEscaping({ value }: Estimate, { expansion, time }: Circumstances): boolean {
  return value > 0 && expansion > (value * time) / 2;
}

function calm(
  exponents: readonly Estimate[],
  { timeScale, autonomous, periodicForcing, atRest }: Circumstances,
): Verdict {
  const zeros = exponents.filter((each) => isZero(each, timeScale)).length;
  const as = (regime: Verdict['regime'], reason: string): Verdict => ({ verdict: 'not chaotic', regime, reason });
  if (atRest) return as('equilibrium', 'No exponent is positive, and the solution has come to rest.');
  if (zeros === 0 && autonomous)
    return as('equilibrium', 'Every exponent is negative, so the solution is coming to rest.');
  if (zeros === 0)
    return as(
      periodicForcing ? 'periodic' : null,
      'Every exponent is negative, so the solution is locked to the forcing.',
    );
  if (zeros === 1 && autonomous) {
    if (exponents.length === 1)
      return as(null, 'The largest exponent is zero. A second would tell a cycle from a torus.');
    return as('periodic', 'One exponent is zero and the rest are negative, as on a limit cycle.');
  }
  if (zeros === exponents.length && zeros > 1) {
    return as(
      null,
      'Every exponent computed is zero, as where something is conserved. The motion is periodic or quasiperiodic.',
    );
  }
  const count = zeros === 1 ? 'The largest exponent is zero in a forced model' : `${zeros} exponents are zero`;
  return as('quasiperiodic', `${count}, as on a torus. A symmetry or a conserved quantity would also give a zero.`);
}

export function verdictOn(exponents: readonly Estimate[], circumstances: Circumstances): Verdict {
  const { timeScale, time, atRest, doubt } = circumstances;
  if (doubt) return undecided(doubt);
  const { value, error } = exponents[0];
  const tolerance = zeroTolerance(timeScale);
  const largest = `The largest exponent, ${withError(value, error)},`;
  if (value > 4 * error + tolerance) {
    if (atRest)
      return undecided(
        'The solution sits on an unstable equilibrium. Change the history a little to see where it goes.',
      );
    if (isEscaping(exponents[0], circumstances)) {
      const reason = `${largest} is positive because the solution itself grows without bound.`;
      if (circumstances.isLinear()) return { verdict: 'not chaotic', regime: null, reason };
      return undecided(`${reason} To judge the rest of the model, leave out what grows.`);
    }
    if (value * time > FEWEST_FOLDINGS)
      return {
        verdict: 'chaotic',
        regime: null,
        reason: `${largest} is positive, so nearby histories part exponentially.`,
      };
  } else if (value + 3 * error < 0 || (value < 2 * error + tolerance && 3 * error < SHARP_ZERO / timeScale)) {
    return calm(exponents, circumstances);
  }
  const shortfall = value > 2 * error ? (6 * error) / value : (4 * error * timeScale) / SHARP_ZERO;
  const needed = Math.max(4, Math.min(shortfall ** 2, 100)) * time;
  return undecided(
    `${largest} cannot yet be told from zero. A run of about ${brief(needed, 1)} time units should decide it.`,
  );
}
