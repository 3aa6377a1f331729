/**
 * The curve of equilibria F(x, p) = 0, by pseudo-arclength continuation, which goes round folds. A point z holds each
 * variable over its size, and last the parameter's place in its range, from 0 to 1.
 */
import type { ParameterRange } from '../../../app/analyses/range';
import { InputError } from '../../../app/errors';
import { Cache } from '../../numerics/cache';
import type { Problem } from '../problem';
import { jacobianOf, type Equilibrium } from './equilibria';
import { inverseOf, largest, newton, type Equations } from './newton';
import { Steady } from './steady';

type Vector = readonly number[];

/** For ∂F/∂p, which only steers Newton's method and so needs few digits. */
const NUDGE = 1e-7;
const MOST_STEPS = 12;
/** The cosine of the sharpest turn in one step. A sharper one may have jumped to another branch. */
const STRAIGHT = 0.98;

const dot = (a: Vector, b: Vector): number => a.reduce((sum, value, i) => sum + value * b[i], 0);
const lastOf = (z: Vector): number => z[z.length - 1];
const alongParameter = (z: Vector): number[] => z.map((_, i) => Number(i === z.length - 1));

export class Curve {
  private readonly models = new Cache<Steady>(4);

  constructor(
    private readonly problem: Problem,
    readonly range: ParameterRange,
    private readonly sizes: Vector,
  ) {}

  place(state: Vector, parameter: number): number[] {
    const { from, to } = this.range;
    return [...state.map((value, i) => value / this.sizes[i]), (parameter - from) / (to - from)];
  }

  parameterAt(z: Vector): number {
    return this.range.from * (1 - lastOf(z)) + this.range.to * lastOf(z);
  }

  /** What a crossing may be off by, since a root counts as unstable only once it is past its own error. */
  parameterError(z: Vector): number {
    return 1e-8 * (Math.abs(this.range.to - this.range.from) + Math.abs(this.parameterAt(z)));
  }

  at(z: Vector): { steady: Steady; equilibrium: Equilibrium } {
    const { sizes } = this;
    const value = this.parameterAt(z);
    const steady = this.models.get(
      String(value),
      () => new Steady(this.problem.with([{ name: this.range.name, value }]).model),
    );
    return { steady, equilibrium: { state: sizes.map((size, i) => size * z[i]), sizes } };
  }

  /** Whether this is an end of the range, with the curve heading out. */
  leaves(z: Vector, tangent: Vector): boolean {
    return lastOf(tangent) > 0 ? lastOf(z) >= 1 : lastOf(z) <= 0;
  }

  /** Of length 1, and the same way round as `before`. Where there is no single direction, that one is kept. */
  tangent(z: Vector, before: Vector): Vector {
    const direction = inverseOf([...this.jacobian(z), [...before]])(alongParameter(z));
    const length = Math.hypot(...direction);
    return Number.isFinite(length) ? direction.map((value) => value / length) : before;
  }

  /** Null if the step is too long. One that would leave the range lands on its end. */
  step(z: Vector, before: Vector, length: number): { z: Vector; tangent: Vector } | null {
    const reached = lastOf(z) + length * lastOf(before);
    const place = Math.max(0, Math.min(1, reached));
    const taken = place === reached ? length : (place - lastOf(z)) / lastOf(before);
    const predicted = [...this.sizes.map((_, i) => z[i] + taken * before[i]), place];
    const next = this.correct(predicted, place === reached ? before : alongParameter(z), length / 2);
    const tangent = next && this.tangent(next, before);
    return next && tangent && dot(tangent, before) > STRAIGHT ? { z: next, tangent } : null;
  }

  between(a: Vector, b: Vector): Vector | null {
    const chord = a.map((value, i) => b[i] - value);
    const length = Math.hypot(...chord);
    return this.correct(
      a.map((value, i) => value + chord[i] / 2),
      chord.map((value) => value / length),
      length / 4,
    );
  }

  /** The point of the curve in the plane through `predicted`, if it is within reach. */
  private correct(predicted: Vector, normal: Vector, reach: number): Vector | null {
    const offset = (z: Vector): number[] => z.map((value, i) => value - predicted[i]);
    const equations: Equations = {
      residual: (z) => [...this.residual(z), dot(normal, offset(z))],
      jacobian: (z) => [...this.jacobian(z), [...normal]],
    };
    const z = newton(equations, predicted, MOST_STEPS);
    return z && largest(offset(z)) <= reach ? z : null;
  }

  /** Not a number where the model has no meaning, as at a negative delay. */
  private residual(z: Vector): number[] {
    try {
      const { steady, equilibrium } = this.at(z);
      return steady.residual(equilibrium.state);
    } catch (error) {
      if (error instanceof InputError) return this.sizes.map(() => NaN);
      throw error;
    }
  }

  private jacobian(z: Vector): number[][] {
    const { steady, equilibrium } = this.at(z);
    const nudge = lastOf(z) < 0.5 ? NUDGE : -NUDGE;
    const [here, there] = [this.residual(z), this.residual([...z.slice(0, -1), lastOf(z) + nudge])];
    return jacobianOf(steady, equilibrium.state, this.sizes).map((row, i) => [...row, (there[i] - here[i]) / nudge]);
  }
}
