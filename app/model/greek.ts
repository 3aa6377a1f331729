const NAMES =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau ' +
  'upsilon phi chi psi omega';

/** Greek letters by their names, `tau` and `Omega` alike. The names stand in Unicode's order. */
export const GREEK: ReadonlyMap<string, string> = new Map(
  NAMES.split(' ').flatMap((name, i): [string, string][] => {
    const letter = String.fromCharCode(0x3b1 + i);
    const capital: [string, string] = [name[0].toUpperCase() + name.slice(1), letter.toUpperCase()];
    return name === 'varsigma' ? [[name, letter]] : [[name, letter], capital];
  }),
);

const NAME_OF = new Map([...GREEK].map(([name, letter]) => [letter, name]));

/** `τ1` becomes `tau1`. */
export function spellGreek(text: string): string {
  return text.replace(/[Α-ω]/g, (letter) => NAME_OF.get(letter) ?? letter);
}
