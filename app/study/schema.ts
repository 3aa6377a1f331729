import * as z from 'zod';
import { ARRAY_NAME, type Job, type Result } from '../analyses/result';
import { figureStyleSchema } from '../export/style';
import { FORMAT, type Study } from './study';

const overrides = z.array(z.object({ name: z.string(), value: z.number() }));
const settings = z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null(), overrides]));

export const jobSchema: z.ZodType<Job> = z.object({ kind: z.string(), model: z.string(), settings });

const failure = z.object({
  time: z.number().nullable(),
  variable: z.string().nullable(),
  message: z.string(),
  remedy: z.string(),
});

export function resultSchema(array: z.ZodType<Float64Array>): z.ZodType<Result> {
  return z.object({
    job: jobSchema,
    version: z.string(),
    status: z.enum(['running', 'done', 'cancelled', 'failed']),
    seconds: z.number(),
    parts: z.array(z.object({ index: z.int().min(0), facts: z.json(), failure: failure.nullable() })),
    arrays: z.record(z.string().regex(ARRAY_NAME), array),
  });
}

function hasUniqueIds({ models }: Study): boolean {
  const ids = models.flatMap((model) => [model.id, ...model.analyses.map(({ id }) => id)]);
  return new Set(ids).size === ids.length;
}

/** @param array reads one array: itself in a message from the window, the name of its entry in a file. */
export function studySchema(array: z.ZodType<Float64Array>): z.ZodType<Study> {
  const id = z.string().min(1);
  const analysis = z.object({
    id,
    kind: z.string(),
    title: z.string(),
    settings,
    styles: z.record(z.string(), figureStyleSchema),
    result: resultSchema(array).nullable(),
  });
  const model = z.object({
    id,
    name: z.string(),
    text: z.string(),
    notes: z.string(),
    sliders: z.array(z.object({ name: z.string(), min: z.number(), max: z.number() })),
    analyses: z.array(analysis),
  });
  return z
    .object({ format: z.literal(FORMAT), title: z.string(), models: z.array(model).min(1) })
    .refine(hasUniqueIds, 'two of its models or analyses have the same id');
}

/** The first thing that is wrong, and where. */
export function describeFault({ issues: [{ message, path }] }: z.ZodError): string {
  return path.length > 0 ? `${message}, at ${path.join('.')}` : message;
}
