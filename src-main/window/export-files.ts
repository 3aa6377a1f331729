import { existsSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import type { Exported } from '../export/exporter';
import { writeAtomically } from '../files/atomic-write';
import { cannot } from '../files/failures';
import type { Dialogs } from './dialogs';

/** Writes exports where the user chooses, starting from where they put the last. */
export class ExportFiles {
  private folder: string | undefined;

  constructor(private readonly dialogs: Pick<Dialogs, 'toExport' | 'mayReplace'>) {}

  async save({ bytes, suggestedName, extension }: Exported): Promise<string | null> {
    const chosen = await this.dialogs.toExport(suggestedName, extension, this.folder);
    if (chosen === null) return null;
    const path = extname(chosen).toLowerCase() === `.${extension}` ? chosen : `${chosen}.${extension}`;
    // The dialog asked about overwriting the name as it was typed, and no other.
    if (path !== chosen && existsSync(path) && !(await this.dialogs.mayReplace(basename(path)))) return null;
    await writeAtomically(path, bytes).catch(cannot('write', path));
    this.folder = dirname(path);
    return basename(path);
  }
}
