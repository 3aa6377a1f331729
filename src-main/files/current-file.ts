import { existsSync } from 'node:fs';
import { basename, extname } from 'node:path';
import type { OpenedStudy } from '../../app/bridge';
import type { Study } from '../../app/study/study';
import { readModelAsStudy, readStudyFile, writeStudyFile } from './study-file';

export const STUDY_EXTENSION = 'delaylab';
export const MODEL_EXTENSION = 'dde';

/** Asks the user. A path is null where they chose none. */
export interface FileChooser {
  toOpen(): Promise<string | null>;
  toSave(suggestion: string): Promise<string | null>;
  mayReplace(name: string): Promise<boolean>;
}

function hasExtension(path: string, extension: string): boolean {
  return extname(path).toLowerCase() === `.${extension}`;
}

/** The file behind the window's study. Its path stays here, and is always one that the user chose. */
export class CurrentFile {
  private path: string | null = null;

  constructor(private readonly chooser: FileChooser) {}

  async open(given?: string): Promise<OpenedStudy | null> {
    const path = given ?? (await this.chooser.toOpen());
    if (path === null) return null;
    const bareModel = hasExtension(path, MODEL_EXTENSION);
    const study = await (bareModel ? readModelAsStudy(path) : readStudyFile(path));
    this.path = bareModel ? null : path;
    return { study, fileName: this.path && basename(this.path) };
  }

  async save(study: Study, where: 'same-file' | 'ask'): Promise<string | null> {
    const path = (where === 'same-file' ? this.path : null) ?? (await this.choosePath(study.title));
    if (path === null) return null;
    await writeStudyFile(path, study);
    this.path = path;
    return basename(path);
  }

  private async choosePath(title: string): Promise<string | null> {
    const name = title.replace(/[^\p{L}\p{N}\p{Pd}_]+/gu, ' ').trim() || 'Untitled';
    const chosen = await this.chooser.toSave(`${name}.${STUDY_EXTENSION}`);
    if (chosen === null || hasExtension(chosen, STUDY_EXTENSION)) return chosen;
    // The dialog asked about overwriting the name as it was typed, not this one.
    const path = `${chosen}.${STUDY_EXTENSION}`;
    return !existsSync(path) || (await this.chooser.mayReplace(basename(path))) ? path : null;
  }
}
