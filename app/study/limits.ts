import { InputError } from '../errors';

/** In bytes, unpacked. Below 4 GiB, so that a saved study needs no Zip64. */
const LARGEST_STUDY = 2e9;
/** In bytes. It is parsed in one piece, and takes several times its size in memory. */
const LARGEST_MANIFEST = 128e6;
/** A zip without Zip64 counts its entries in 16 bits. */
export const MOST_ENTRIES = 65_000;

const WAY_ROUND = 'Spread the analyses over several studies, or run the largest with fewer samples or points.';

function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 1e6).toLocaleString('en')} MB`;
}

export function checkStudySize(bytes: number): void {
  if (bytes <= LARGEST_STUDY) return;
  throw new InputError(
    `It takes ${megabytes(bytes)} unpacked, and the limit for a study is ${megabytes(LARGEST_STUDY)}. ${WAY_ROUND}`,
  );
}

export function checkManifestSize(bytes: number): void {
  if (bytes <= LARGEST_MANIFEST) return;
  throw new InputError(
    `Its study.json takes ${megabytes(bytes)}, and the limit is ${megabytes(LARGEST_MANIFEST)}. ${WAY_ROUND}`,
  );
}

export function checkEntryCount(count: number): void {
  if (count <= MOST_ENTRIES) return;
  throw new InputError(
    `It has more than ${MOST_ENTRIES.toLocaleString('en')} arrays, which is the limit. ${WAY_ROUND}`,
  );
}
