/** The pieces of the WebAssembly binary format. An assembler library would add 70 ms to every start. */

/** Bytes, nested freely so that joining them copies nothing. */
export type Bytes = number | readonly Bytes[];

export type Type = 'i32' | 'f64' | 'v128';

export const TYPE_CODES: Record<Type, number> = { i32: 0x7f, f64: 0x7c, v128: 0x7b };

export function flatten(bytes: Bytes, into: number[] = []): number[] {
  if (typeof bytes === 'number') into.push(bytes);
  else for (const part of bytes) flatten(part, into);
  return into;
}

/** LEB128. */
export function unsigned(value: number): Bytes {
  return value < 0x80 ? value : [(value % 0x80) + 0x80, unsigned(Math.floor(value / 0x80))];
}

export function signed(value: number): Bytes {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)];
}

export function simd(opcode: number): Bytes {
  return [0xfd, unsigned(opcode)];
}

export function vector(items: readonly Bytes[]): Bytes {
  return [unsigned(items.length), items];
}

export function sized(bytes: Bytes): Bytes {
  return vector(flatten(bytes));
}

export function name(ascii: string): Bytes {
  return vector(Array.from(ascii, (letter) => letter.charCodeAt(0)));
}

export function section(id: number, items: readonly Bytes[]): Bytes {
  return [id, sized(vector(items))];
}
