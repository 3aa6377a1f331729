import { InputError } from '../errors';

/** The characters of Windows-1252 at 0x80 to 0x9f. Some versions of Node decode that encoding as Latin-1. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows by the zero half of its plain letters.
  const zeros = [0, 0];
  bytes.subarray(0, 4096).forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  const many = Math.min(bytes.length, 4096) / 4;
  return zeros[1] > many ? 'utf-16le' : zeros[0] > many ? 'utf-16be' : 'utf-8';
}

/** A text file as people save it: UTF-8, UTF-16 or Windows-1252, with any line endings. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding !== 'utf-8') throw new InputError('It is not a text file, or it is UTF-16 and has been cut short.');
    text = new TextDecoder('latin1')
      .decode(bytes)
      .replace(/[\u0080-\u009f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]);
  }
  if (text.includes('\0')) throw new InputError('It is not a text file. Save it as plain text, in UTF-8.');
  return text.replace(/\r\n?/g, '\n');
}
