// NumPy's .npy format, for vectors of little-endian float64:
//   "\x93NUMPY", the version (major, minor), the header's length (uint16 in version 1, uint32 in 2 and 3),
//   the header (a Python dict, padded, ending in "\n"), the data.
// The data are taken as they lie in memory, since every platform that Electron runs on is little-endian.
import { strFromU8, strToU8 } from 'fflate';

const MAGIC = '\x93NUMPY';
const LENGTH_AT = MAGIC.length + 2;
const ALIGNMENT = 64;
/** NumPy's own bound. */
const LONGEST_HEADER = 10_000;

/** The file in version 1.0, as its header and a view of the values. */
export function encodeNpy(values: Float64Array): Uint8Array[] {
  const description = `{'descr': '<f8', 'fortran_order': False, 'shape': (${values.length},), }`;
  const headerStart = LENGTH_AT + 2;
  const dataStart = Math.ceil((headerStart + description.length + 1) / ALIGNMENT) * ALIGNMENT;
  const head = strToU8(`${`${MAGIC}\x01\x00  ${description}`.padEnd(dataStart - 1)}\n`, true);
  new DataView(head.buffer).setUint16(LENGTH_AT, dataStart - headerStart, true);
  return [head, new Uint8Array(values.buffer, values.byteOffset, values.byteLength)];
}

/** Where the data begin, or null unless a file of this size that opens so is one whole vector of float64. */
function dataStartOf(head: Uint8Array, size: number): number | null {
  if (head.length < LENGTH_AT + 4 || strFromU8(head.subarray(0, MAGIC.length), true) !== MAGIC) return null;
  const major = head[MAGIC.length];
  if (major < 1 || major > 3) return null;
  const view = new DataView(head.buffer, head.byteOffset);
  const headerLength = major === 1 ? view.getUint16(LENGTH_AT, true) : view.getUint32(LENGTH_AT, true);
  const dataStart = LENGTH_AT + (major === 1 ? 2 : 4) + headerLength;
  if (headerLength > LONGEST_HEADER || dataStart > head.length) return null;
  const header = strFromU8(head.subarray(dataStart - headerLength, dataStart), true);
  const length = Number(/['"]shape['"]\s*:\s*\(\s*(\d+)L?\s*,\s*\)/.exec(header)?.[1]);
  const whole = size === dataStart + length * Float64Array.BYTES_PER_ELEMENT;
  return whole && /['"]descr['"]\s*:\s*['"]<f8['"]/.test(header) ? dataStart : null;
}

/**
 * Null unless the file is one whole vector of float64. Nothing is allocated until its header agrees with its size.
 * @param chunks the `size` bytes of the file, with all of the header in the first chunk.
 */
export async function decodeNpy(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  size: number,
): Promise<Float64Array | null> {
  let data: Uint8Array | null = null;
  let filled = 0;
  for await (const chunk of chunks) {
    const start: number | null = data ? 0 : dataStartOf(chunk, size);
    if (start === null) return null;
    data ??= new Uint8Array(size - start);
    data.set(chunk.subarray(start), filled);
    filled += chunk.length - start;
  }
  return data && new Float64Array(data.buffer);
}
