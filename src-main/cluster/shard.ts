import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { Entry } from './pending';

/** Shard `number` of `total`, counted from 1. */
export interface Shard {
  readonly number: number;
  readonly total: number;
}

/** Far more tasks than a cluster lets one user queue. */
export const MOST_SHARDS = 100_000;
export const SHARD_ENDING = '.shard';

/** Reads `3/8`. */
export function parseShard(text: string): Shard | null {
  const [number, total] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  return number >= 1 && number <= total && total <= MOST_SHARDS ? { number, total } : null;
}

export function shardText({ number, total }: Shard): string {
  return `${number}/${total}`;
}

/** Parts are dealt out in turn, because neighbours tend to cost the same. */
export function shardOf({ offset }: Entry, index: number, total: number): number {
  return ((offset + index) % total) + 1;
}

/** A study that is reached through a link has the same shards. */
export function shardFolder(study: string): string {
  return `${realpathSync(study)}.shards`;
}

export function shardPath(study: string, { number, total }: Shard): string {
  return join(shardFolder(study), `${number}-of-${total}${SHARD_ENDING}`);
}

/** Ascending numbers as `1-3,7`, which is also how Slurm takes them. */
export function rangesText(numbers: readonly number[]): string {
  const firsts = numbers.filter((number, i) => numbers[i - 1] !== number - 1);
  const lasts = numbers.filter((number, i) => numbers[i + 1] !== number + 1);
  return firsts.map((first, i) => (first === lasts[i] ? first : `${first}-${lasts[i]}`)).join(',');
}
