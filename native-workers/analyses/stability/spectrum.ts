/** The rightmost roots at an equilibrium: eigenvalues of the Galerkin matrix, refined on the exact equation. */
import type { Completeness, Root } from '../../../app/analyses/roots';
import { Characteristic, minus, modulus, type Complex } from './characteristic';
import type { Equilibrium } from './equilibria';
import { balanced, galerkinEigenvalues, highestFrequency, windowsIn } from './generator';
import { largest } from './newton';
import { noAnswer, type Steady, type Term } from './steady';

export interface Spectrum {
  /** Rightmost first: as many as were asked for, where there are that many, and every unstable one. */
  readonly roots: readonly Root[];
  readonly order: number;
  readonly completeness: Completeness;
}

const FIRST_ORDER = 8;
/** The eigenvalues of a matrix with this many rows take a few seconds. */
const MOST_ROWS = 400;
/** These are parts of a root's size. An eigenvalue that has to move further than the first was not that root. */
const FURTHEST = 1e-2;
const SAME = 1e-6;
const ROUNDING = 1e-11;
/** As a part of each variable's size. */
const EQUILIBRIUM_ERROR = 1e-11;

export function isUnstable({ re, error }: Root): boolean {
  return re > error;
}

/** A rate that is slow for this equation, so that a root at zero has a size too. */
function unitOf(terms: readonly Term[], n: number): number {
  return Math.min(1 / largest(windowsIn(terms, n)), largest(terms.map(({ weight }) => weight)) || 1);
}

interface Attempt {
  readonly order: number;
  /** The real part near which the matrix is made to be accurate. */
  readonly shift: number;
  /** Whether more roots are needed, given those so far and the real part of the next eigenvalue. */
  wanted(roots: readonly Root[], next: number): boolean;
}

/** Also gives the largest real part of any root that was reached, even from far off. */
function attempt(
  steady: Steady,
  { state, sizes }: Equilibrium,
  { order, shift, wanted }: Attempt,
): { roots: Root[]; rightmost: number } {
  const n = state.length;
  const panels = 8 + (order >> 2);
  const terms = balanced(steady.terms(state, panels), n, 0);
  // A root's error is how far it moves with finer quadrature, at a state that is off by the equilibrium's own error.
  const nearby = state.map((value, i) => value + EQUILIBRIUM_ERROR * sizes[i]);
  const [exact, check] = [new Characteristic(terms, n), new Characteristic(steady.terms(nearby, 2 * panels), n)];
  const unit = unitOf(terms, n);
  const candidates = galerkinEigenvalues(terms, n, order, shift).filter(({ im }) => im >= 0);
  const roots: Root[] = [];
  let rightmost = -Infinity;
  for (const candidate of candidates.sort((a, b) => b.re - a.re)) {
    const size = modulus(candidate) + unit;
    if (!wanted(roots, candidate.re + FURTHEST * size)) break;
    const refined = exact.refine(candidate, size);
    rightmost = Math.max(rightmost, refined?.re ?? -Infinity);
    if (!refined || modulus(minus(refined, candidate)) > FURTHEST * size) continue;
    const root = { re: refined.re, im: Math.abs(refined.im) < SAME * size ? 0 : Math.abs(refined.im) };
    const times = exact.multiplicity(root, 10 * SAME * size);
    // At a multiple root, rounding moves the answer by far more than it moves the equation.
    const error = times * modulus(check.newtonStep(root)) + (times > 1 ? SAME / 10 : ROUNDING) * size;
    const copies: Complex[] = candidate.im > 0 ? [root, { re: root.re, im: 0 - root.im }] : [root];
    for (const copy of copies) {
      const known = roots.filter((other) => modulus(minus(other, copy)) < SAME * size).length;
      if (known < times) roots.push({ ...copy, error });
    }
    roots.sort((a, b) => b.re - a.re || b.im - a.im);
  }
  return { roots, rightmost };
}

/** Roots of a state that is very near, refined on this one, which needs no eigenvalues. Null if one is lost. */
export function carriedOver(steady: Steady, { state }: Equilibrium, roots: readonly Root[]): Root[] | null {
  const terms = steady.terms(state, 64);
  const [exact, unit] = [new Characteristic(terms, state.length), unitOf(terms, state.length)];
  const carried = roots.flatMap((root) => {
    const size = modulus(root) + unit;
    const refined = exact.refine(root, size);
    return refined && modulus(minus(refined, root)) <= FURTHEST * size ? { ...root, ...refined } : [];
  });
  return carried.length === roots.length ? carried.sort((a, b) => b.re - a.re) : null;
}

function sameRoots(a: readonly Root[], b: readonly Root[]): boolean {
  const near = (root: Root, other: Root): boolean => modulus(minus(root, other)) <= 10 * (root.error + other.error);
  return a.length === b.length && a.every((root) => b.some((other) => near(root, other)));
}

/**
 * N is raised until the polynomials resolve every frequency that a root so far right could have. Where that bound is far
 * too generous, as with integrals, it is enough that doubling N changes nothing.
 * @param floor every root to the right of this is wanted too.
 */
export function spectrumAt(
  steady: Steady,
  equilibrium: Equilibrium,
  count: number,
  floor = 0,
  tick = (): void => undefined,
): Spectrum {
  const { state, sizes } = equilibrium;
  const n = state.length;
  steady.requireSmooth(state, sizes);
  const terms = steady.terms(state);
  const windows = windowsIn(terms, n);
  const delayed = windows.filter((window) => window > 0).length;
  const most = Math.max(FIRST_ORDER, Math.floor((MOST_ROWS - n) / delayed));
  const edgeOf = (roots: readonly Root[]): number => Math.min(floor, roots[count - 1]?.re ?? -Infinity);
  let before: { roots: Root[]; order: number } | null = null;
  let shift = 0;
  for (let order = FIRST_ORDER; ; tick()) {
    const found = attempt(steady, equilibrium, { order, shift, wanted: (so, next) => next >= edgeOf(so) });
    const roots = found.roots.filter(({ re }, i) => i < count || re > floor);
    const sigma = edgeOf(roots);
    // Empirical: an eigenvalue is then within a hundredth of its root.
    const needed =
      6 + 0.8 * largest(windows) * Math.hypot(highestFrequency(terms, n, sigma), Math.min(0, sigma - shift));
    const isSteady =
      before !== null && order >= 4 * FIRST_ORDER && order >= 2 * before.order && sameRoots(roots, before.roots);
    const withinReach = needed <= Math.min(most, 4 * order);
    let completeness: Completeness | null = null;
    if (delayed === 0 || order >= needed) completeness = 'bounded';
    else if (isSteady && !withinReach) completeness = 'steady';
    else if (order >= most) completeness = 'uncertain';
    if (completeness && roots.length > 0) return { roots, order, completeness };
    if (completeness)
      throw noAnswer('No eigenvalue led to a root of the characteristic equation.', 'Use a Lyapunov spectrum.');
    before = { roots, order };
    if (Number.isFinite(found.rightmost)) shift = Math.min(0, found.rightmost);
    order = Math.min(most, withinReach ? Math.ceil(needed) : 2 * order);
  }
}
