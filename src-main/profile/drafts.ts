// Each draft is a folder, `<process id>-<random>`, that holds an ordinary study file and its title.
// Its owner touches the folder now and then, since after a restart some other program may have that process id.
import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import type { Draft, OpenedStudy } from '../../app/bridge';
import { InputError } from '../../app/errors';
import type { Study } from '../../app/study/study';
import { Turns } from '../../app/turns';
import { writeAtomically } from '../files/atomic-write';
import { reasonFor } from '../files/failures';
import { readStudyFile, writeStudyFile } from '../files/study-file';

export const DRAFT_ID = /^\d+-[\da-f-]{36}$/;
const STUDY = 'study.delaylab';
const TITLE = 'title.txt';
/** In milliseconds. */
const TOUCH_INTERVAL = 10_000;
const LONGEST_SILENCE = 60_000;

function newId(): string {
  return `${process.pid}-${randomUUID()}`;
}

function isRunning(pid: number): boolean {
  try {
    // Signal 0 only asks. It also fails for another user's process, which cannot be the owner.
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Unsaved work, kept on the disk for the start after a crash. */
export class Drafts {
  private id = newId();
  private readonly turns = new Turns();
  /** The write that has not begun, and can still be given a newer study. */
  private waiting: { study: Study | null; readonly done: Promise<void> } | null = null;

  constructor(private readonly folder: string) {
    setInterval(() => void this.touch(this.id).catch(() => undefined), TOUCH_INTERVAL).unref();
  }

  /** Replaces this window's draft, or with null removes it. Of those that come during a write, the last is written. */
  keep(study: Study | null): Promise<void> {
    if (this.waiting) {
      this.waiting.study = study;
      return this.waiting.done;
    }
    const write = {
      study,
      done: this.inTurn((): Promise<void> => {
        if (this.waiting === write) this.waiting = null;
        return write.study ? this.write(write.study) : this.remove(this.id);
      }),
    };
    this.waiting = write;
    return write.done;
  }

  /** The page has crashed: its draft is now one to offer, and the next page gets its own. */
  abandon(): void {
    void this.inTurn(async () => (this.id = newId()));
  }

  /** Those that no running window owns, newest first. */
  list(): Promise<Draft[]> {
    return this.inTurn(async () => {
      const names = await readdir(this.folder).catch(() => []);
      const drafts = await Promise.all(names.map((id) => this.describe(id)));
      return drafts.filter((draft) => draft !== null).sort((a, b) => b.keptAt - a.keptAt);
    });
  }

  /** The draft becomes this window's own. It is never off the disk, so a second crash loses nothing. */
  restore(id: string): Promise<OpenedStudy> {
    return this.inTurn(async () => {
      if (!(await this.isAbandoned(id))) throw new InputError('That work has been restored or discarded already.');
      const { study, problems } = await readStudyFile(join(this.folder, id, STUDY));
      const [former, claimed] = [this.id, newId()];
      await this.touch(id);
      await rename(join(this.folder, id), join(this.folder, claimed));
      this.id = claimed;
      await this.remove(former);
      return { study, problems, fileName: null, recovered: true };
    });
  }

  discard(id: string): Promise<void> {
    return this.inTurn(async () => {
      if (await this.isAbandoned(id)) await this.remove(id);
    });
  }

  settled(): Promise<void> {
    return this.turns.settled();
  }

  private inTurn<Value>(action: () => Promise<Value>): Promise<Value> {
    // A study that comes after this action must not be written before it.
    this.waiting = null;
    return this.turns.take(action);
  }

  private async write(study: Study): Promise<void> {
    const folder = join(this.folder, this.id);
    try {
      await mkdir(folder, { recursive: true, mode: 0o700 });
      await writeAtomically(join(folder, TITLE), [study.title]);
      await writeStudyFile(join(folder, STUDY), study);
    } catch (error) {
      throw new InputError(`Unsaved work is not safe from a crash, so save it soon. ${reasonFor(error)}`);
    }
  }

  private remove(id: string): Promise<void> {
    return rm(join(this.folder, id), { recursive: true, force: true });
  }

  private touch(id: string): Promise<void> {
    const now = new Date();
    return utimes(join(this.folder, id), now, now);
  }

  private async isAbandoned(id: string): Promise<boolean> {
    const folder = DRAFT_ID.test(id) && id !== this.id && (await stat(join(this.folder, id)).catch(() => null));
    if (!folder) return false;
    const owner = parseInt(id, 10);
    return owner === process.pid || !isRunning(owner) || Date.now() - folder.mtimeMs > LONGEST_SILENCE;
  }

  private async describe(id: string): Promise<Draft | null> {
    if (!(await this.isAbandoned(id))) return null;
    try {
      const { mtimeMs } = await stat(join(this.folder, id, STUDY));
      const title = await readFile(join(this.folder, id, TITLE), 'utf8').catch(() => '');
      return { id, title: title || 'Untitled', keptAt: mtimeMs };
    } catch (error) {
      // The crash came during the first write, and left only a piece of a temporary file.
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') await this.remove(id).catch(() => undefined);
      return null;
    }
  }
}
