import { distance } from 'fastest-levenshtein';
import { spellGreek } from '../greek';

/** Longer names are not compared: the cost grows with the square of the length. */
const LONGEST = 40;

function folded(name: string): string {
  return spellGreek(name).toLowerCase().replaceAll('_', '');
}

/** Two neighbours swapped are one slip of the fingers, though Levenshtein counts two. */
function slips(a: string, b: string): number {
  const edits = distance(a, b);
  return edits === 2 && [...a].sort().join() === [...b].sort().join() ? 1 : edits;
}

/** The candidate that `name` is most likely a misspelling of, if any is near. The earlier one wins a tie. */
export function closestName(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST) return undefined;
  const wanted = folded(name);
  // Any one letter is a single edit from any other, so there only the case may differ.
  let allowed = wanted.length < 2 ? 0 : wanted.length < 6 ? 1 : 2;
  let best: string | undefined;
  for (const candidate of candidates) {
    if (candidate.length > LONGEST || candidate === name) continue;
    const count = slips(wanted, folded(candidate));
    if (count > allowed) continue;
    best = candidate;
    allowed = count - 1;
  }
  return best;
}
