import { superscript } from './numbers';

/** Drops the noise that stepping from tick to tick leaves in the last digits. */
function tidy(value: number): number {
  return Number(value.toPrecision(14));
}

function scientific(value: number): string {
  const [mantissa, exponent] = value.toExponential().split('e');
  return `${mantissa}×10${superscript(Number(exponent))}`.replace(/^(-?)1×/, '$1');
}

/** Labels for the ticks of one axis, all in the same notation. */
export function tickLabels(ticks: readonly number[], scale: 'linear' | 'log' = 'linear'): string[] {
  const values = ticks.map(tidy);
  const sizes = values.map(Math.abs).filter((size) => size > 0);
  const largest = Math.max(...sizes);
  const plain = sizes.length === 0 || (largest < 1e5 && (scale === 'log' ? Math.min(...sizes) : largest) >= 1e-3);
  const decimals = Math.max(0, ...values.map((value) => String(value).split('.').at(1)?.length ?? 0));
  const label = (value: number): string => {
    if (value === 0) return '0';
    if (!plain) return scientific(value);
    return scale === 'log' ? String(value) : value.toFixed(decimals);
  };
  return values.map((value) => label(value).replace('-', '−'));
}
