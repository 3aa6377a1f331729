import { strToU8 } from 'fflate';

/** In bytes. Three of these, a number and an extension fit the 255 that a file system allows. */
const LONGEST_PART = 70;
/** Windows takes these for devices, whatever the extension. */
const RESERVED = /^(con|prn|aux|nul|com\d|lpt\d)$/;

function slug(text: string): string {
  const words = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, '-');
  const letters = Array.from(words).slice(0, LONGEST_PART);
  while (strToU8(letters.join('')).length > LONGEST_PART) letters.pop();
  return letters.join('').replace(/^-|-$/g, '');
}

/** Up to three titles as letters, digits and hyphens only: nothing that a path or a shell would act on. */
export function safeName(...titles: readonly string[]): string {
  const name = titles.map(slug).filter(Boolean).join('-') || 'untitled';
  return RESERVED.test(name) ? `${name}-1` : name;
}

/** Gives each name once, with a number after it from the second time on. */
export class UniqueNames {
  private readonly taken = new Set<string>();

  claim(name: string): string {
    let free = name;
    for (let count = 2; this.taken.has(free); count++) free = `${name}-${count}`;
    this.taken.add(free);
    return free;
  }
}
