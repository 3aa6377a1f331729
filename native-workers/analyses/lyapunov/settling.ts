/** Finds the part of a run that describes where the solution ended up, and not how it got there. */
import type { GrowthLog } from './growth-log';

export interface Settling {
  /** The mark from which to average. */
  readonly from: number;
  /** The time at which chaos gave way to calm, if it did. */
  readonly chaosEnded: number | null;
}

/** Fewer marks than this give no error worth the name. */
export const FEWEST_MARKS = 8;
/** A stretch is calm if λ₁ over it is below this part of its mean before. */
const CALM = 0.25;
/** The final calm must be this unlikely, in standard deviations, and this much longer than any earlier one. */
const SIGNIFICANCE = 5;
const LONGER = 2;

/** The mark at which growth ends for good, where the run was chaotic before and has been calm since. */
function endOfChaos(log: GrowthLog): number | null {
  const { marks } = log;
  const last = marks.length - 1;
  // The slope drops at the point that stands highest above the straight line from start to end, measured against how
  // far a random walk would stray from it there.
  const overall = log.rate(0, 0, last);
  const heights = marks.map(([time, sum], i) =>
    i < 3 || i === last ? 0 : (sum - overall * time) / Math.sqrt(time * (log.time - time)),
  );
  const bend = heights.indexOf(Math.max(...heights));
  if (!(heights[bend] > 0)) return null;
  const before = log.rate(0, 0, bend);
  const rates = Array.from({ length: bend }, (_, i) => log.rate(0, i, i + 1));
  const spread = Math.sqrt(rates.reduce((sum, rate) => sum + (rate - before) ** 2, 0) / (bend - 1));
  const calmMarks = (bend * (log.time - marks[bend][0])) / marks[bend][0];
  const after = log.rate(0, bend, last);
  const wasChaotic = before * Math.sqrt(bend) > SIGNIFICANCE * spread && before * marks[bend][0] > 10;
  if (!wasChaotic || after > CALM * before || (before - after) * Math.sqrt(calmMarks) < SIGNIFICANCE * spread)
    return null;
  // Intermittent chaos has calm stretches of its own. They explain a final contraction only if they contract too.
  const asCalm = CALM * before + Math.min(0, after) / 2;
  const span = Math.ceil(calmMarks / LONGER);
  const hadCalm = rates.some((_, i) => i + span < bend && log.rate(0, i, i + span) < asCalm);
  return hadCalm ? null : bend;
}

/** Dropping more of the start is worth it where it makes some error this much smaller, in spite of the shorter run. */
const WORTH_DROPPING = 3;

export function settlingOf(log: GrowthLog): Settling {
  const last = log.marks.length - 1;
  const ended = endOfChaos(log);
  let from = ended === null ? 0 : Math.min(ended + 1, last - 2);
  for (const part of [1 / 16, 1 / 4, 1 / 2]) {
    const later = from + Math.ceil(part * (last - from));
    if (last - later < 4 * FEWEST_MARKS) break;
    const [kept, rest] = [log.averages(from), log.averages(later)];
    if (rest.sumErrors.some((error, j) => WORTH_DROPPING * error < kept.sumErrors[j])) from = later;
  }
  return { from, chaosEnded: ended === null ? null : log.marks[ended][0] };
}
