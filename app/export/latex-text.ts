import { spellGreek } from '../model/greek';

const SIGNS: Readonly<Partial<Record<string, string>>> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  // After the end of a row, these two would be taken for its options.
  '[': '{[}',
  '*': '{*}',
  '–': '--',
  '—': '---',
  '“': '``',
  '”': "''",
  '’': "'",
};
const OPERATORS: Readonly<Partial<Record<string, string>>> = {
  '−': '-',
  '±': '{}\\pm{}',
  '×': '{\\times}',
  '·': '{\\cdot}',
  '≈': '\\approx{}',
  '≤': '\\le{}',
  '≥': '\\ge{}',
  '∞': '\\infty{}',
  '′': "{}'",
};
/** Those that look like Latin letters have no command. */
const LATIN_LOOKING = new Map(Array.from('ΑΒΕΖΗΙΚΜΝΟΡΤΧο', (letter, i) => [letter, 'ABEZHIKMNOPTXo'[i]]));
const PIECE = /((?:[−±×·≈≤≥∞′Α-ΡΣ-Ωα-ω₀-₉⁻⁰¹²³⁴-⁹])+)|[\\^~<>|[*–—“”’#$%&_{}]|\p{Cc}/gu;

function mathematics(run: string): string {
  return run.replace(/([₀-₉]+)|([⁻⁰¹²³⁴-⁹]+)|./gu, (sign, below?: string, above?: string) => {
    const digits = sign.normalize('NFKC').replace(/−/g, '-');
    if (below) return `{}_{${digits}}`;
    if (above) return `{}^{${digits}}`;
    return OPERATORS[sign] ?? LATIN_LOOKING.get(sign) ?? `\\${spellGreek(sign)} `;
  });
}

/** LaTeX that prints this text and does nothing else. Greek and the signs of numbers need no package. */
export function latexText(text: string): string {
  return text.replace(PIECE, (sign, run?: string) => {
    if (run === '±') return '$\\pm$';
    if (run) return `$${mathematics(run).replace(/ \{\}/g, '').trim()}$`;
    return SIGNS[sign] ?? (/\p{Cc}/u.test(sign) ? ' ' : `\\${sign}`);
  });
}
