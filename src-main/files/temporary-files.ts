// A temporary file's name says which process on which machine writes it, since a folder may be shared by a cluster.
import { createHash, randomUUID } from 'node:crypto';
import { lstat, readdir, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';

const MACHINE = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);
const NAME = /^\.delaylab-([\da-f]{8})-(\d+)-[\da-f-]{36}\.tmp$/;
/** In milliseconds. No save stands still for a day, and no two clocks differ by one. */
const LONGEST_PAUSE = 24 * 3600 * 1000;

const tidied = new Set<string>();

export function temporaryPathIn(folder: string): string {
  return join(folder, `.delaylab-${MACHINE}-${process.pid}-${randomUUID()}.tmp`);
}

function hasEnded(pid: number): boolean {
  try {
    // Signal 0 only asks.
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

async function removeIfAbandoned(folder: string, name: string): Promise<void> {
  const [, machine, pid] = NAME.exec(name) ?? [];
  if (!machine) return;
  const path = join(folder, name);
  const orphaned = machine === MACHINE && hasEnded(Number(pid));
  if (orphaned || Date.now() - (await lstat(path)).mtimeMs > LONGEST_PAUSE) await rm(path);
}

/** Removes what killed saves have left in a folder, the first time that this process writes there. It never fails. */
export async function removeLeftovers(folder: string): Promise<void> {
  if (tidied.has(folder)) return;
  tidied.add(folder);
  const names = await readdir(folder).catch(() => []);
  await Promise.allSettled(names.map((name) => removeIfAbandoned(folder, name)));
}
