// NumPy's .npy format, version 1.0, for vectors of little-endian float64:
//   "\x93NUMPY", 1, 0, the header's length (uint16), the header (a Python dict, padded, ending in "\n"), the data.
// The data are copied as they lie in memory, since every platform that Electron runs on is little-endian.
import { strFromU8, strToU8 } from 'fflate';

const MAGIC = '\x93NUMPY\x01\x00';
const HEADER_START = MAGIC.length + 2;
const ALIGNMENT = 64;

export function encodeNpy(values: Float64Array): Uint8Array {
  const description = `{'descr': '<f8', 'fortran_order': False, 'shape': (${values.length},), }`;
  const dataStart = Math.ceil((HEADER_START + description.length + 1) / ALIGNMENT) * ALIGNMENT;
  const header = `${description.padEnd(dataStart - HEADER_START - 1)}\n`;
  const bytes = new Uint8Array(dataStart + values.byteLength);
  bytes.set(strToU8(MAGIC, true));
  new DataView(bytes.buffer).setUint16(MAGIC.length, header.length, true);
  bytes.set(strToU8(header, true), HEADER_START);
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), dataStart);
  return bytes;
}

/** Null unless the bytes are one whole vector of float64. */
export function decodeNpy(bytes: Uint8Array): Float64Array | null {
  if (bytes.length < HEADER_START || strFromU8(bytes.subarray(0, MAGIC.length), true) !== MAGIC) return null;
  const dataStart = HEADER_START + new DataView(bytes.buffer, bytes.byteOffset).getUint16(MAGIC.length, true);
  const header = strFromU8(bytes.subarray(HEADER_START, dataStart), true);
  const length = Number(/'shape':\s*\((\d+),\s*\)/.exec(header)?.[1]);
  if (!/'descr':\s*'<f8'/.test(header) || bytes.length !== dataStart + length * Float64Array.BYTES_PER_ELEMENT)
    return null;
  // A copy, because the data need not be aligned inside the zip.
  return new Float64Array(new Uint8Array(bytes.subarray(dataStart)).buffer);
}
