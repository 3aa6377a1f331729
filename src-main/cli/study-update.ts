import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { Option } from 'commander';
import { InputError } from '../../app/errors';
import type { Study } from '../../app/study/study';
import { STUDY_EXTENSION } from '../files/extensions';
import { GuardedFile, Objection } from '../files/guarded-file';
import { isModelFile, readModelAsStudy } from '../files/model-file';
import { notAStudy } from '../files/study-file';
import { tell } from './terminal';

export function outOption(): Option {
  return new Option('--out <file>', 'Save to this file, and leave the study as it is.');
}

export function tellProblems(path: string, problems: readonly string[]): void {
  if (problems.length > 0) tell([`Warning: ${path} is damaged.`, ...problems].join('\n  '));
}

async function isSameFile(a: string, b: string): Promise<boolean> {
  const [first, second] = await Promise.all([a, b].map((path) => realpath(path).catch(() => path)));
  return first === second;
}

function freePathBeside(path: string): string {
  const { dir, name } = parse(path);
  // The process id keeps two commands that are refused at the same moment apart.
  for (let number = process.pid; ; number++) {
    const candidate = join(dir, `${name}.rescued-${number}.${STUDY_EXTENSION}`);
    if (!existsSync(candidate)) return candidate;
  }
}

/** A study that a command opens, and then saves as often as it likes without destroying anything. */
export class StudyUpdate {
  private constructor(
    /** As last opened or saved. */
    public study: Study,
    private readonly file: GuardedFile,
  ) {}

  /**
   * @param out where to save instead. It is written at once, so that a bad path is found before a long run.
   * @throws InputError for a damaged study or a model file, unless it is to be saved elsewhere.
   */
  static async open(path: string, out?: string): Promise<StudyUpdate> {
    if (isModelFile(path)) {
      if (out === undefined || isModelFile(out)) throw notAStudy(path);
      const { study, warnings } = await readModelAsStudy(path);
      for (const warning of warnings) tell(`Warning: ${warning}`);
      return new StudyUpdate(study, await GuardedFile.create(out, study));
    }
    const { study, problems, file } = await GuardedFile.open(path);
    tellProblems(path, problems);
    if (out !== undefined && !(await isSameFile(path, out)))
      return new StudyUpdate(study, await GuardedFile.create(out, study));
    if (problems.length === 0) return new StudyUpdate(study, file);
    throw new InputError(`${path} is left as it is. To go on from what can be read, name another file with --out.`);
  }

  /** @throws InputError if something else has changed the file. The study is then saved beside it. */
  async save(study: Study): Promise<void> {
    try {
      await this.file.save(study);
      this.study = study;
    } catch (error) {
      if (!(error instanceof Objection)) throw error;
      const { path } = await GuardedFile.create(freePathBeside(this.file.path), study);
      throw new InputError(
        `${error.message} What was computed is saved in ${path}. Go on from that file, or keep the two apart with --out.`,
      );
    }
  }
}
