import { GREEK, spellGreek } from '../greek';

/** The Greek letters that have no command, because they look like Latin ones. */
const LATIN_LOOKING = /^(?:[oO]micron|Alpha|Beta|Epsilon|Zeta|Eta|Iota|Kappa|Mu|Nu|Rho|Tau|Chi)$/;
const VARIANTS = new Set(['varepsilon', 'vartheta', 'varphi', 'varrho']);

function greek(word: string): string | undefined {
  const name = word.length === 1 ? spellGreek(word) : word;
  return (GREEK.has(name) && !LATIN_LOOKING.test(name)) || VARIANTS.has(name) ? `\\${name}` : undefined;
}

/** Only ASCII letters and digits pass as they are, so that no name can be read as a command. */
function escaped(character: string): string {
  if (/[A-Za-z0-9]/.test(character)) return character;
  if (character === '_') return '\\_';
  const command = greek(character);
  return command ? `{${command}}` : `\\text{\\char"${(character.codePointAt(0) ?? 0).toString(16).toUpperCase()}}`;
}

export function textLatex(text: string): string {
  return `\\text{${text.replace(/[^A-Za-z0-9. ]/gu, (c) => `{\\char"${(c.codePointAt(0) ?? 0).toString(16).toUpperCase()}}`)}}`;
}

function word(text: string): string {
  const letters = [...text].map(escaped).join('');
  return greek(text) ?? (/^(?:.|\d+)$/u.test(text) ? letters : `\\mathrm{${letters}}`);
}

/** `tau1` and `tau_1` are τ₁. With `dots`, it is that derivative. `indices` are LaTeX, and join the subscript. */
export function nameLatex(name: string, dots = 0, indices: readonly string[] = []): string {
  const [, base, index] = /^([^_]+)_(.+)$/.exec(name) ?? /^(\D+)(\d+)$/.exec(name) ?? [name, name, ''];
  const letter = dots === 1 || dots === 2 ? `\\${dots === 1 ? 'dot' : 'ddot'}{${word(base)}}` : word(base);
  const below = [...(index ? index.split('_').map((part) => part && word(part)) : []), ...indices];
  const symbol = below.length > 0 ? `${letter}_{${below.join(',')}}` : letter;
  return dots > 2 ? `{${symbol}^{(${dots})}}` : symbol;
}

/** The digits stay as they were written. */
export function numberLatex(text: string): string {
  const [digits, exponent] = text.split(/e/i);
  const mantissa = digits.replace(/^\./, '0.').replace(/\.$/, '');
  if (exponent === undefined) return mantissa;
  const power = `10^{${BigInt(exponent)}}`;
  return mantissa === '1' ? power : `${mantissa} \\times ${power}`;
}
