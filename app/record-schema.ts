import * as z from 'zod';

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Like `z.record`, which would drop a key called `__proto__`. */
export function recordOf<Value>(schema: z.ZodType<Value>): z.ZodType<Record<string, Value>> {
  return z.custom<Record<string, unknown>>(isRecord, 'Invalid input: expected object').transform((given, context) => {
    const entries = Object.entries(given).map(([key, value]) => {
      const { data, error } = schema.safeParse(value);
      for (const { message, path } of error?.issues ?? [])
        context.addIssue({ code: 'custom', message, path: [key, ...path] });
      return [key, data as Value] as const;
    });
    return Object.fromEntries(entries);
  });
}
