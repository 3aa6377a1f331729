import { readFile } from 'node:fs/promises';
import { parse } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { InputError, messageOf } from '../../app/errors';
import { packStudy, unpackStudy } from '../../app/study/archive';
import { newModel, newStudy } from '../../app/study/create';
import type { Study } from '../../app/study/study';
import { decodeText } from '../../app/text/decode';
import { writeAtomically } from './atomic-write';

/** The system's own message would name the call and our temporary file. */
export function reasonFor(error: unknown): string {
  const errno = error instanceof Error && 'errno' in error ? Number(error.errno) : NaN;
  const cause = getSystemErrorMap().get(errno)?.[1];
  return cause ? `The system says: ${cause}.` : messageOf(error);
}

async function readAs<Content>(path: string, interpret: (bytes: Uint8Array) => Content): Promise<Content> {
  try {
    return interpret(await readFile(path));
  } catch (error) {
    throw new InputError(`Cannot open ${path}. ${reasonFor(error)}`);
  }
}

export function readStudyFile(path: string): Promise<Study> {
  return readAs(path, unpackStudy);
}

export function readModelFile(path: string): Promise<string> {
  return readAs(path, decodeText);
}

/** A new study of the model in a `.dde` file. */
export async function readModelAsStudy(path: string): Promise<Study> {
  return newStudy(newModel(parse(path).name, await readModelFile(path)));
}

export async function writeStudyFile(path: string, study: Study): Promise<void> {
  try {
    await writeAtomically(path, packStudy(study));
  } catch (error) {
    throw new InputError(`Cannot save ${path}. ${reasonFor(error)}`);
  }
}
