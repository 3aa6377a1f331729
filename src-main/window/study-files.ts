import { existsSync } from 'node:fs';
import type { OpenedStudy } from '../../app/bridge';
import type { Study } from '../../app/study/study';
import { CurrentFile, type FileChooser } from '../files/current-file';
import type { Drafts } from '../profile/drafts';
import type { RecentFiles } from '../profile/recent-files';

/** Opens and saves the window's study, and keeps the recent files and the draft in step with that. */
export class StudyFiles {
  private readonly file: CurrentFile;
  private draftsKept = 0;

  constructor(
    private readonly chooser: FileChooser,
    private readonly recent: RecentFiles,
    private readonly drafts: Drafts,
  ) {
    this.file = new CurrentFile(chooser);
  }

  async choose(): Promise<OpenedStudy | null> {
    const path = await this.chooser.toOpen();
    return path === null ? null : this.open(path);
  }

  async open(path: string): Promise<OpenedStudy> {
    try {
      const opened = await this.file.open(path);
      this.recent.add(path);
      return opened;
    } catch (error) {
      if (!existsSync(path)) this.recent.remove(path);
      throw error;
    }
  }

  async save(study: Study, where: 'same-file' | 'ask'): Promise<string | null> {
    const keptBefore = this.draftsKept;
    const name = await this.file.save(study, where);
    if (name === null || this.file.path === null) return null;
    this.recent.add(this.file.path);
    // A draft that came during the save may hold more than was saved. The save stands, whatever becomes of the draft.
    if (this.draftsKept === keptBefore) await this.drafts.keep(null).catch(() => undefined);
    return name;
  }

  keepDraft(study: Study | null): Promise<void> {
    this.draftsKept++;
    return this.drafts.keep(study);
  }

  /** The work has no file, since the one that it came from may have changed in the meantime. */
  async restoreDraft(id: string): Promise<OpenedStudy> {
    const opened = await this.drafts.restore(id);
    this.forget();
    return opened;
  }

  forget(): void {
    this.file.forget();
  }
}
