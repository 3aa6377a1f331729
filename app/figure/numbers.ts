const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
const SUBSCRIPTS = '₀₁₂₃₄₅₆₇₈₉';

function withMinus(text: string): string {
  return text.replace(/^-(?=[0.]*$)/, '').replace('-', '−');
}

export function superscript(whole: number): string {
  return String(whole)
    .replace('-', '⁻')
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
}

export function subscript(whole: number): string {
  return String(whole).replace(/\d/g, (digit) => SUBSCRIPTS[Number(digit)]);
}

/** The power of ten to show apart, or 0 where plain digits read better. */
function powerOf(magnitude: number): number {
  const power = Number(magnitude.toExponential(12).split('e')[1]);
  return power >= -4 && power < 6 ? 0 : power;
}

function timesTen(power: number): string {
  return power === 0 ? '' : `×10${superscript(power)}`;
}

/** A number for a sentence: 0.00584, −2.5×10⁹. */
export function brief(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'undefined' : value > 0 ? '∞' : '−∞';
  const rounded = Number(value.toPrecision(digits));
  const power = powerOf(rounded);
  const mantissa = power === 0 ? rounded : Number(rounded.toExponential().split('e')[0]);
  return withMinus(String(mantissa)) + timesTen(power);
}

/** Digits beyond this many are rounding, however small the error is said to be. */
const MOST_DIGITS = 10;

/**
 * A value and its error, both rounded to the error's first digit, or to its first two where it begins with 1 or 2.
 * They share one power of ten.
 */
export function roundedToError(value: number, error: number): { value: string; error: string } {
  if (!(error >= 0 && Number.isFinite(error + value))) return { value: brief(value), error: '?' };
  const spread = Math.max(error, Math.abs(value) * 10 ** -MOST_DIGITS);
  if (spread === 0) return { value: '0', error: '0' };
  const place = Math.floor(Math.log10(spread / 3));
  const shared = powerOf(Math.max(Math.abs(value), spread));
  const power = shared === 0 && place <= 0 ? 0 : Math.max(shared, place);
  const show = (x: number): string => withMinus((x / 10 ** power).toFixed(power - place)) + timesTen(power);
  return { value: show(value), error: show(spread) };
}

/** 5.37 ± 0.02. */
export function withError(value: number, error: number): string {
  const rounded = roundedToError(value, error);
  return `${rounded.value} ± ${rounded.error}`;
}
