import { exponentName, type Estimate, type LyapunovFacts } from '../../../app/analyses/lyapunov';
import { solverLabel } from '../../../app/analyses/solver-fields';
import type { Remark } from '../../../app/figure/figure';
import { brief, withError } from '../../../app/figure/numbers';
import { RESOLVED_TANGENT } from '../choose-solver';
import type { Solver } from '../problem';
import { isPositive, sizesOf } from './scales';
import type { Measurement } from './spectrum-run';

/** Two values agree if they differ by at most this many standard errors, plus this part of the exponent's size. */
export const AGREEMENT_ERRORS = 3;
export const AGREEMENT_TOLERANCE = 0.002;

/** One side of the cross-check: its latest answer, and the one before it was refined. */
export interface Side {
  readonly solver: Solver;
  readonly latest: Measurement;
  readonly earlier: Measurement | null;
  readonly truncation: readonly number[];
}

export interface Conclusion {
  readonly exponents: LyapunovFacts['exponents'];
  readonly sumErrors: readonly number[];
  readonly remarks: readonly Remark[];
}

export function agreements(a: Measurement, b: Measurement, timeScale: number, errors = AGREEMENT_ERRORS): boolean[] {
  const sizes = sizesOf(a.exponents, timeScale);
  return a.exponents.map(({ value, error }, j) => {
    const allowed = errors * Math.hypot(error, b.exponents[j].error) + AGREEMENT_TOLERANCE * sizes[j];
    return Math.abs(value - b.exponents[j].value) <= allowed;
  });
}

/** How far refinement moved an exponent. */
function drift({ latest, earlier }: Side, j: number): number {
  return earlier ? Math.abs(latest.exponents[j].value - earlier.exponents[j].value) : Infinity;
}

/**
 * Which side to believe where they differ. An exponent of the Galerkin system alone creeps so slowly with N that it
 * looks stable, so Galerkin is believed only where it also resolves the tangent. Of two direct runs, the tighter.
 */
function steadier(direct: Side, other: Side, j: number): Side {
  if (other.solver.method === 'direct') return other;
  return other.truncation[j + 1] <= RESOLVED_TANGENT && drift(other, j) < drift(direct, j) ? other : direct;
}

function nameOf({ solver }: Side): string {
  return solver.method === 'direct'
    ? `the direct method at tolerance ${brief(solver.tolerance)}`
    : `${solverLabel(solver)},`;
}

function disagreement(j: number, kept: Side, dropped: Side): string {
  const [first, second] = [kept, dropped].map(({ latest }) =>
    withError(latest.exponents[j].value, latest.exponents[j].error),
  );
  return `${exponentName(j)} is unconfirmed: ${nameOf(kept)} gives ${first}, which is shown, but ${nameOf(dropped)} gives ${second}.`;
}

export function roundingRemark(first: number): Remark {
  const text = `From ${exponentName(first)} on, the tangents shrink below what double precision can follow, so those exponents may be too high.`;
  return { tone: 'warning', text };
}

const MOST_DISAGREEMENTS_SHOWN = 4;

/** A confirmed exponent is the mean of the two runs, by their lengths. Its error is never below half their gap. */
export function compare(direct: Side, other: Side, timeScale: number): Conclusion {
  const [a, b] = [direct.latest, other.latest];
  const agree = agreements(a, b, timeScale);
  const share = a.time / (a.time + b.time);
  // Without chaos both runs follow the same path, so their errors are not independent and do not average out.
  const combine = isPositive(a.exponents[0], timeScale) ? Math.hypot : (x: number, y: number): number => x + y;
  const pooled = (first: number, second: number): number => combine(share * first, (1 - share) * second);
  const firstRounded = Math.min(a.firstRounded, b.firstRounded);
  const texts: string[] = [];
  const exponents = a.exponents.map((own: Estimate, j) => {
    const { value, error } = b.exponents[j];
    if (agree[j]) {
      const mean = share * own.value + (1 - share) * value;
      const gap = Math.abs(own.value - value) * Math.min(share, 1 - share);
      return { value: mean, error: Math.max(pooled(own.error, error), gap), confirmed: j < firstRounded };
    }
    const kept = steadier(direct, other, j);
    texts.push(disagreement(j, kept, kept === direct ? other : direct));
    return { ...kept.latest.exponents[j], confirmed: false };
  });
  const remarks = texts.slice(0, MOST_DISAGREEMENTS_SHOWN).map((text): Remark => ({ tone: 'warning', text }));
  if (firstRounded < exponents.length) remarks.push(roundingRemark(firstRounded));
  return { exponents, sumErrors: a.sumErrors.map((error, j) => pooled(error, b.sumErrors[j])), remarks };
}
