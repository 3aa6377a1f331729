import * as z from 'zod';
import type { Result } from '../../app/analyses/result';
import type { Reply, Requests } from '../../app/bridge';
import { messageOf } from '../../app/errors';
import { describeFault, jobSchema, studySchema } from '../../app/study/schema';
import { FORMAT } from '../../app/study/study';

export type Handlers = {
  readonly [Name in keyof Requests]: (
    ...args: Parameters<Requests[Name]>
  ) => ReturnType<Requests[Name]> | Promise<ReturnType<Requests[Name]>>;
};

const study = studySchema(z.instanceof(Float64Array));

/** A result is sound if a study may hold it. */
const result = z.custom<Result>((value) => {
  const analyses = [{ id: 'analysis', kind: '', title: '', settings: {}, result: value }];
  const models = [{ id: 'model', name: '', text: '', notes: '', analyses }];
  return value !== null && study.safeParse({ format: FORMAT, title: '', models }).success;
}, 'not a result');

const ARGUMENTS: { readonly [Name in keyof Requests]: z.ZodType<Parameters<Requests[Name]>> } = {
  openAtStart: z.tuple([]),
  open: z.tuple([]),
  save: z.tuple([study, z.enum(['same-file', 'ask'])]),
  askAboutUnsaved: z.tuple([z.string()]),
  setUnsaved: z.tuple([z.boolean()]),
  close: z.tuple([]),
  run: z.tuple([z.int(), jobSchema, result.optional()]),
  cancel: z.tuple([z.int()]),
};

export const REQUEST_NAMES = Object.keys(ARGUMENTS) as (keyof Requests)[];

/** No handler sees arguments that have not been checked. */
export async function answer<Name extends keyof Requests>(
  handlers: Handlers,
  name: Name,
  args: readonly unknown[],
): Promise<Reply<unknown>> {
  try {
    const schema: z.ZodType<Parameters<Requests[Name]>> = ARGUMENTS[name];
    const checked = schema.safeParse(args);
    if (!checked.success)
      return { ok: false, message: `The request “${name}” is malformed (${describeFault(checked.error)}).` };
    return { ok: true, value: await handlers[name](...checked.data) };
  } catch (error) {
    return { ok: false, message: messageOf(error) };
  }
}
