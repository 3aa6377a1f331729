import { expect } from 'vitest';

/** Within four standard errors of the difference, with errors that are small enough for that to mean something. */
export function expectSpectrum({ exponents }, reference) {
  const size = Math.max(...reference.map(([value]) => Math.abs(value)));
  expect(exponents).toHaveLength(reference.length);
  reference.forEach(([expected, uncertainty], j) => {
    const { value, error } = exponents[j];
    const label = `λ${j + 1} = ${value} ± ${error}, against ${expected}`;
    expect(Math.abs(value - expected), label).toBeLessThanOrEqual(4 * Math.hypot(error, uncertainty));
    expect(error, label).toBeLessThan(0.05 * size);
  });
}
