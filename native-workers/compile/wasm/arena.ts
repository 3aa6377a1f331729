import { InputError } from '../../../app/errors';

const PAGE = 65536;
/** Just under 2 GB, so that an address is a positive 32-bit integer. */
export const MOST_PAGES = 32767;
const CACHE_LINE = 64;

/**
 * The arrays of one flow, in a memory that both JavaScript and a kernel can use. It is declared shared only because a
 * shared memory leaves existing arrays valid when it grows. Nothing is freed before the whole of it is.
 */
export class Arena {
  readonly memory = new WebAssembly.Memory({ initial: 2, maximum: MOST_PAGES, shared: true });
  /** The sizes of all arrays so far, which fix their addresses. */
  layout = '';
  private used = 0;
  private readonly copies = new WeakMap<Float64Array, Float64Array>();

  /** A new array of zeros. */
  numbers(count: number): Float64Array {
    const start = this.used;
    this.used += Math.ceil((8 * count) / CACHE_LINE) * CACHE_LINE;
    this.layout += `${count},`;
    const [have, need] = [this.memory.buffer.byteLength / PAGE, Math.ceil(this.used / PAGE)];
    if (need > MOST_PAGES) {
      throw new InputError('This run needs over 2 GB for its past. Ask for fewer exponents, or loosen the tolerance.');
    }
    if (need > have) this.memory.grow(Math.min(Math.max(need, 4 * have), MOST_PAGES) - have);
    return new Float64Array(this.memory.buffer, start, count);
  }

  from(values: ArrayLike<number>): Float64Array {
    const array = this.numbers(values.length);
    array.set(values);
    return array;
  }

  /** A copy, made once, of a table that never changes. */
  resident(table: Float64Array): Float64Array {
    let copy = this.copies.get(table);
    if (!copy) this.copies.set(table, (copy = this.from(table)));
    return copy;
  }
}
