import { join } from 'node:path';
import { pool, type Pool } from 'workerpool';
import { InputError, messageOf } from '../../app/errors';
import type { ExportRequest } from '../../app/export/request';

export interface Exported {
  readonly bytes: Uint8Array;
  /** Safe as a file's name, and without the extension. */
  readonly suggestedName: string;
  /** Without the dot. */
  readonly extension: string;
}

/** Makes files on a thread of its own, which starts with the first request. */
export class Exporter {
  private readonly workers: Pool;

  constructor(distFolder: string) {
    this.workers = pool(join(distFolder, 'export-worker.cjs'), { maxWorkers: 1, workerType: 'thread' });
  }

  /** @throws InputError if the result has no such figure or table, or the style cannot be drawn. */
  async render(request: ExportRequest): Promise<Exported> {
    try {
      return (await this.workers.exec('render', [request])) as Exported;
    } catch (error) {
      // An error loses its class on the way between threads.
      throw error instanceof Error && error.name === 'InputError' ? new InputError(messageOf(error)) : error;
    }
  }

  async close(): Promise<void> {
    await this.workers.terminate(true);
  }
}
