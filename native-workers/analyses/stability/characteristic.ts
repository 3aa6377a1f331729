/** The exact characteristic equation: det Δ(λ) = 0, with Δ(λ) = λI − Σ A_k·exp(−λ·d_k). */
import { LinearSolver } from '../../numerics/linear-solver';
import type { Term } from './steady';

export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const minus = (a: Complex, b: Complex): Complex => ({ re: a.re - b.re, im: a.im - b.im });
export const modulus = ({ re, im }: Complex): number => Math.hypot(re, im);
const times = (a: Complex, b: Complex): Complex => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });

function inverse(a: Complex): Complex {
  const size = modulus(a);
  return { re: a.re / size / size, im: -a.im / size / size };
}

const MOST_STEPS = 30;

export class Characteristic {
  /** Δ as the real matrix [[Re, −Im], [Im, Re]]. */
  private readonly solver: LinearSolver;

  constructor(
    private readonly terms: readonly Term[],
    private readonly n: number,
  ) {
    this.solver = new LinearSolver(2 * n);
  }

  /** u = det Δ / (det Δ)′ = 1 / trace(Δ⁻¹Δ′). Near a root of multiplicity m it is (λ − root)/m. */
  newtonStep(lambda: Complex): Complex {
    const { n, solver } = this;
    const slope = new Float64Array(2 * n * n);
    const add = (i: number, j: number, re: number, im: number, factor: number): void => {
      for (const [row, column, value] of [
        [i, j, re],
        [i, n + j, -im],
        [n + i, j, im],
        [n + i, n + j, re],
      ])
        solver.matrix[2 * n * row + column] += value;
      slope[i * n + j] += factor * re;
      slope[(n + i) * n + j] += factor * im;
    };
    solver.matrix.fill(0);
    for (let i = 0; i < n; i++) {
      add(i, i, lambda.re, lambda.im, 0);
      slope[i * n + i] += 1;
    }
    for (const { row, variable, delay, weight } of this.terms) {
      const size = -weight * Math.exp(-lambda.re * delay);
      add(row, variable, size * Math.cos(lambda.im * delay), -size * Math.sin(lambda.im * delay), -delay);
    }
    if (!solver.matrix.every(Number.isFinite)) return { re: NaN, im: NaN };
    solver.factor();
    solver.solve(slope, n);
    let [re, im] = [0, 0];
    for (let i = 0; i < n; i++) [re, im] = [re + slope[i * n + i], im + slope[(n + i) * n + i]];
    // An exactly singular Δ is a root.
    return Number.isFinite(re + im) ? inverse({ re, im }) : { re: 0, im: 0 };
  }

  /** The secant method on u, whose zeros are simple even where the root is not. Null if it does not converge. */
  refine(start: Complex, size: number): Complex | null {
    let [lambda, u] = [start, this.newtonStep(start)];
    let step = u;
    for (let count = 0; count < MOST_STEPS && modulus(u) > 1e-14 * size; count++) {
      const next = minus(lambda, step);
      const nextU = this.newtonStep(next);
      // Rounding has taken over, as it does early at a double root.
      if (modulus(u) < 1e-7 * size && !(modulus(nextU) < modulus(u))) return lambda;
      step = times(times(step, nextU), inverse(minus(u, nextU)));
      [lambda, u] = [next, nextU];
    }
    return modulus(u) <= 1e-14 * size ? lambda : null;
  }

  /** How many roots lie within about `radius` of this one. */
  multiplicity(root: Complex, radius: number): number {
    return Math.max(1, Math.round(radius / modulus(this.newtonStep({ re: root.re + radius, im: root.im }))));
  }
}
