/** Coefficients of 1, θ, θ², … */
export type Polynomial = readonly number[];

export function valueAt(p: Polynomial, theta: number): number {
  return p.reduceRight((sum, coefficient) => sum * theta + coefficient, 0);
}

export function derivativeOf(p: Polynomial): Polynomial {
  return p.slice(1).map((coefficient, j) => coefficient * (j + 1));
}

/** The antiderivative that vanishes at 0. */
export function integralOf(p: Polynomial): Polynomial {
  return [0, ...p.map((coefficient, j) => coefficient / (j + 1))];
}

/** For each node, the polynomial that is 1 there and 0 at the others. */
export function lagrangeBasis(nodes: readonly number[]): Polynomial[] {
  return nodes.map((own) => {
    const others = nodes.filter((node) => node !== own);
    const product = others.reduce((p, node) => [0, ...p].map((shifted, j) => shifted - node * (p[j] ?? 0)), [1]);
    const scale = others.reduce((all, node) => all * (own - node), 1);
    return product.map((coefficient) => coefficient / scale);
  });
}
