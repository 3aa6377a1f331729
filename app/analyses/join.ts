import { VERSION } from '../version';
import type { Arrays, Job, Part, Result } from './result';

function joinArrays(parts: readonly Part[]): Arrays {
  const pieces = new Map<string, Float64Array[]>();
  for (const { arrays } of parts) {
    for (const [name, array] of Object.entries(arrays)) {
      if (!pieces.get(name)?.push(array)) pieces.set(name, [array]);
    }
  }
  const joined = [...pieces].map(([name, own]) => {
    if (own.length === 1) return [name, own[0]] as const;
    const whole = new Float64Array(own.reduce((length, piece) => length + piece.length, 0));
    own.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
    return [name, whole] as const;
  });
  return Object.fromEntries(joined);
}

/** Joins parts in the order of their indices, so that the result does not depend on who computed which, or when. */
export function joinParts(
  job: Job,
  parts: ReadonlyMap<number, Part>,
  status: Result['status'],
  seconds: number,
): Result {
  const sorted = [...parts].sort(([a], [b]) => a - b);
  const records = sorted.map(([index, { facts, failure }]) => ({ index, facts, failure }));
  return { job, version: VERSION, status, seconds, parts: records, arrays: joinArrays(sorted.map(([, part]) => part)) };
}
