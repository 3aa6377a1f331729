/**
 * A way to hold y(σ) = x(t + στ), for −1 ≤ σ ≤ 0, in N numbers that obey a linear system driven by f = x′.
 *
 * One of the N is x(t) itself, and the other N − 1, called ζ, describe y − x:
 *
 *   x′ = f,   ζ′ = (L/τ)·ζ + b·f,   y(σ) = x + c(σ)·ζ.
 *
 * This is the paper's system in other coordinates. In them a large x, such as a phase, does not swamp its own past.
 */
export interface Basis {
  /** Equal for equal bases. */
  readonly key: string;
  /** N − 1. */
  readonly size: number;
  /** Row-major. */
  L(): Float64Array;
  readonly b: Float64Array;
  c(sigma: number): Float64Array;
  /** The σ between which y is one polynomial, and how many Gauss nodes integrate that times a smooth kernel. */
  readonly edges: readonly number[];
  readonly nodesPerPanel: number;
  /** ζ for the function y − x = `offset`, which is smooth between `breaks`. */
  project(offset: (sigma: number) => number, breaks: readonly number[]): Float64Array;
  /** ζ for a random function that is just rough enough for `count` of them to be independent. */
  rough(count: number, draw: () => number): Float64Array;
  /** Σ (weights_j·ζ_j)² is about the mean square of y − x. */
  readonly weights: Float64Array;
  /** The size of what N coordinates miss, judged from the finest detail in ζ, whose entries are `stride` apart. */
  unresolved(zeta: Float64Array, offset: number, stride: number): number;
}
