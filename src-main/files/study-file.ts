import { readFile } from 'node:fs/promises';
import { parse } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { InputError, messageOf } from '../../app/errors';
import { newModel, newStudy } from '../../app/study/create';
import type { ReadStudy } from '../../app/study/salvage';
import type { Study } from '../../app/study/study';
import { decodeText } from '../../app/text/decode';
import { packStudy, unpackStudy } from './archive';
import { writeAtomically } from './atomic-write';
import { withSource } from './source';

/** The system's own message would name the call and our temporary file. */
export function reasonFor(error: unknown): string {
  const errno = error instanceof Error && 'errno' in error ? Number(error.errno) : NaN;
  const cause = getSystemErrorMap().get(errno)?.[1];
  return cause ? `The system says: ${cause}.` : messageOf(error);
}

/** Throws a failure again, with the file that it concerns. */
export function cannot(action: 'open' | 'save', path: string): (error: unknown) => never {
  return (error) => {
    throw new InputError(`Cannot ${action} ${path}. ${reasonFor(error)}`);
  };
}

/** To save the study again afterwards, open it as a `GuardedFile`. */
export function readStudyFile(path: string): Promise<ReadStudy> {
  return withSource(path, unpackStudy).catch(cannot('open', path));
}

export function readModelFile(path: string): Promise<string> {
  return readFile(path).then(decodeText).catch(cannot('open', path));
}

/** A new study of the model in a `.dde` file. */
export async function readModelAsStudy(path: string): Promise<Study> {
  return newStudy(newModel(parse(path).name, await readModelFile(path)));
}

export function writeStudyFile(path: string, study: Study): Promise<void> {
  return packStudy(study)
    .then((pieces) => writeAtomically(path, pieces))
    .catch(cannot('save', path));
}
