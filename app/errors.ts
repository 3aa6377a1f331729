import type { Diagnostic } from './model/model';

/** Something that the user gave cannot be used. The message names the cause and the place. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    message: string,
    /** The errors in the model's text, where that is the cause. */
    readonly diagnostics: readonly Diagnostic[] = [],
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
