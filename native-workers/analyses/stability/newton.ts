/** Newton's method, damped as Deuflhard does: a step is taken if the next, with the same Jacobian, would be shorter. */
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { LinearSolver } from '../../numerics/linear-solver';

/** Unknowns and equations are scaled so that 1 is a large change in either. */
export interface Equations {
  residual(z: readonly number[]): number[];
  jacobian(z: readonly number[]): number[][];
}

type Inverse = (b: readonly number[]) => number[];

const CONVERGED = 1e-12;
/** Where rounding stops the steps from shrinking, they must at least be below this. */
const ACCEPTABLE = 1e-8;
const MOST_HALVINGS = 12;
/** Steps that are no shorter than the one before. More of them mean that it is wandering. */
const MOST_SETBACKS = 10;

export function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

export function inverseOf(jacobian: number[][]): Inverse {
  const solver = new LinearSolver(jacobian.length);
  solver.matrix.set(jacobian.flat());
  solver.factor();
  return (b) => {
    const x = Float64Array.from(b);
    solver.solve(x, 1);
    return [...x];
  };
}

/** For a whole family of solutions, as where something is conserved: the shortest step towards it. */
function pseudoInverseOf(jacobian: number[][]): Inverse {
  const decomposition = new SingularValueDecomposition(new Matrix(jacobian));
  return (b) => decomposition.solve(Matrix.columnVector([...b])).to1DArray();
}

function relativeLength(step: readonly number[], z: readonly number[]): number {
  return largest(step.map((value, i) => value / Math.max(1, Math.abs(z[i]))));
}

function dampedStep(equations: Equations, z: readonly number[], f: number[], inverse: Inverse): number[] | null {
  const step = inverse(f);
  const length = relativeLength(step, z);
  if (!Number.isFinite(length)) return null;
  for (let halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
    const next = z.map((value, i) => value - step[i] / 2 ** halvings);
    if (length < ACCEPTABLE || relativeLength(inverse(equations.residual(next)), z) < length) return next;
  }
  return null;
}

/** Null if it does not converge. */
export function newton(equations: Equations, start: readonly number[], mostSteps: number): number[] | null {
  let z = [...start];
  let [last, setbacks] = [Infinity, 0];
  const atStart = equations.residual(z).map(Math.abs);
  for (let count = 0; count < mostSteps && setbacks < MOST_SETBACKS; count++) {
    const f = equations.residual(z);
    if (largest(f) === 0) return z;
    const jacobian = equations.jacobian(z);
    if (!Number.isFinite(largest(f) + largest(jacobian.flat()))) return null;
    const next =
      dampedStep(equations, z, f, inverseOf(jacobian)) ?? dampedStep(equations, z, f, pseudoInverseOf(jacobian));
    if (!next) return null;
    const moved = relativeLength(
      next.map((value, i) => value - z[i]),
      next,
    );
    if (moved < CONVERGED || (moved < ACCEPTABLE && moved >= last)) {
      // A least-squares step also comes to rest where there is no solution, and any step is small beside a huge z.
      return f.every((value, i) => Math.abs(value) <= ACCEPTABLE * Math.max(atStart[i], largest(jacobian[i])))
        ? next
        : null;
    }
    setbacks += Number(moved >= last);
    [z, last] = [next, moved];
  }
  return null;
}
