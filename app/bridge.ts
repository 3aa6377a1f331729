// The one contract between the window and the main process. No path ever crosses it from the window's side.
import type { Job, Progress, Result } from './analyses/result';
import type { Study } from './study/study';

export interface OpenedStudy {
  readonly study: Study;
  /** For display. Null where the study was made from a bare model, and so has no file yet. */
  readonly fileName: string | null;
}

/** `example:` is followed by the id of the example to open. */
export type Command =
  `example:${string}` | 'new' | 'open' | 'save' | 'save-as' | 'close' | 'run' | 'run-all' | 'cancel';

/** What the window may ask. */
export interface Requests {
  /** The file named on the command line, if any. */
  openAtStart(): OpenedStudy | null;
  /** Null if the user chose no file. */
  open(): OpenedStudy | null;
  /** Saves to the file last opened or saved, or to one that the user chooses. Gives its name, or null if none was chosen. */
  save(study: Study, where: 'same-file' | 'ask'): string | null;
  askAboutUnsaved(title: string): 'save' | 'discard' | 'cancel';
  /** While there is unsaved work, closing the window sends the `close` command instead. */
  setUnsaved(unsaved: boolean): void;
  close(): void;
  /**
   * @param ticket the window's own number for this run.
   * @param previous a finished result for the job to carry on from.
   */
  run(ticket: number, job: Job, previous?: Result): Result;
  cancel(ticket: number): void;
}

/** What the main process announces. */
export interface Events {
  command: Command;
  progress: { readonly ticket: number; readonly progress: Progress };
}

/** Electron garbles the message of an error thrown across processes, so failures travel as values. */
export type Reply<Value> =
  { readonly ok: true; readonly value: Value } | { readonly ok: false; readonly message: string };

export type Bridge = {
  readonly [Name in keyof Requests]: (
    ...args: Parameters<Requests[Name]>
  ) => Promise<Reply<ReturnType<Requests[Name]>>>;
} & {
  onCommand(listener: (command: Events['command']) => void): void;
  onProgress(listener: (report: Events['progress']) => void): void;
};

/** The value of a reply. @throws Error with the message of one that failed. */
export async function valueOf<Value>(pending: Promise<Reply<Value>>): Promise<Value> {
  const reply = await pending;
  if (reply.ok) return reply.value;
  throw new Error(reply.message);
}
