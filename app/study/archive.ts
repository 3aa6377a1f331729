// A study as the bytes of a `.delaylab` file. docs/file-format.md specifies it.
import { strFromU8, strToU8, unzipSync, zipSync, type Zippable } from 'fflate';
import * as z from 'zod';
import { InputError, messageOf } from '../errors';
import { decodeNpy, encodeNpy } from './npy';
import { describeFault, studySchema } from './schema';
import { FORMAT, type Study } from './study';

const MANIFEST = 'study.json';

export function packStudy(study: Study): Uint8Array {
  const arrayEntries: Zippable = {};
  const models = study.models.map((model, m) => ({
    ...model,
    analyses: model.analyses.map(({ result, ...analysis }, a) => {
      const paths = Object.entries(result?.arrays ?? {}).map(([name, values]) => {
        const path = `model${m + 1}/analysis${a + 1}/${name}.npy`;
        // Computed doubles hardly compress, and trying would take most of the time of a save.
        arrayEntries[path] = [encodeNpy(values), { level: 0 }];
        return [name, path] as const;
      });
      return { ...analysis, result: result && { ...result, arrays: Object.fromEntries(paths) } };
    }),
  }));
  return zipSync({ [MANIFEST]: strToU8(JSON.stringify({ ...study, models }, null, 2)), ...arrayEntries });
}

function unzip(bytes: Uint8Array): Map<string, Uint8Array> {
  try {
    return new Map(Object.entries(unzipSync(bytes)));
  } catch (error) {
    throw new InputError(`It is not a DelayLab study, or it is damaged (${messageOf(error)}).`);
  }
}

function readManifest(bytes: Uint8Array | undefined): unknown {
  if (!bytes) throw new InputError(`It is not a DelayLab study: there is no ${MANIFEST} in it.`);
  try {
    return JSON.parse(strFromU8(bytes));
  } catch (error) {
    throw new InputError(`Its ${MANIFEST} is damaged (${messageOf(error)}).`);
  }
}

function storedArray(entries: ReadonlyMap<string, Uint8Array>): z.ZodType<Float64Array> {
  return z.string().transform((path, context) => {
    const bytes = entries.get(path);
    const values = bytes && decodeNpy(bytes);
    if (values) return values;
    context.addIssue(`${path} is ${bytes ? 'not a whole vector of float64' : 'missing'}`);
    return z.NEVER;
  });
}

/** @throws InputError with a sentence on what is wrong with the file. */
export function unpackStudy(bytes: Uint8Array): Study {
  const entries = unzip(bytes);
  const manifest = readManifest(entries.get(MANIFEST));
  const newer = z.object({ format: z.int().gt(FORMAT) }).safeParse(manifest);
  if (newer.success) {
    throw new InputError(
      `It was saved by a newer DelayLab, in format ${newer.data.format}. Update DelayLab to open it.`,
    );
  }
  const study = studySchema(storedArray(entries)).safeParse(manifest);
  if (!study.success) throw new InputError(`It is damaged (${describeFault(study.error)}).`);
  return study.data;
}
