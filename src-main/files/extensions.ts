import { existsSync } from 'node:fs';
import { basename, extname } from 'node:path';

export const STUDY_EXTENSION = 'delaylab';

/** @param extension in lower case, and without the dot. */
export function hasExtension(path: string, extension: string): boolean {
  return extname(path).toLowerCase() === `.${extension}`;
}

/** The path that was chosen in a save dialog, with its extension. Null where the user chose none, or then declined. */
export async function withExtension(
  chosen: string | null,
  extension: string,
  user: { mayReplace(name: string): Promise<boolean> },
): Promise<string | null> {
  if (chosen === null || hasExtension(chosen, extension)) return chosen;
  // The dialog asked about overwriting the name as it was typed, not this one.
  const path = `${chosen}.${extension}`;
  return !existsSync(path) || (await user.mayReplace(basename(path))) ? path : null;
}
