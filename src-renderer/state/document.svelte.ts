import type { OpenedStudy } from '../../app/bridge';
import type { Study } from '../../app/study/study';

/** The study in the window, and how it stands to its file. Every change goes through `edit`. */
export class StudyDocument {
  #study: Study;
  #saved: Study;
  #fileName: string | null;

  constructor({ study, fileName }: OpenedStudy) {
    this.#study = $state.raw(study);
    this.#saved = $state.raw(study);
    this.#fileName = $state(fileName);
  }

  get study(): Study {
    return this.#study;
  }

  get fileName(): string | null {
    return this.#fileName;
  }

  get edited(): boolean {
    return this.#study !== this.#saved;
  }

  edit(change: (study: Study) => Study): void {
    this.#study = change(this.#study);
  }

  /** @param study what was written, which is not the present study if that was edited meanwhile. */
  markSaved(study: Study, fileName: string): void {
    this.#saved = study;
    this.#fileName = fileName;
  }
}
