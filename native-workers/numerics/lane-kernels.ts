/** `LaneAlgebra` in WebAssembly, written out for one number of lanes so that the sums stay in registers. */
import type { Arena } from '../compile/wasm/arena';
import type { FunctionBuilder, Local } from '../compile/wasm/function-builder';
import { instantiate } from '../compile/wasm/module-builder';
import * as w from '../compile/wasm/values';
import type { LaneAlgebra } from './lane-algebra';

/** x86-64 has 16 vector registers. This many hold sums, and the rest their operands. */
const SUMS = 8;

const bytes = (numbers: w.Value): w.Value => w.multiply(numbers, w.integer(8));

/** Runs the body with a pointer that moves over `rows` rows from `start`. */
function forEachRow(
  fn: FunctionBuilder,
  start: w.Value,
  rows: w.Value,
  lanes: number,
  body: (row: w.Pointer) => void,
): void {
  const row = fn.let(bytes(start));
  const end = fn.let(w.add(row, w.multiply(rows, w.integer(8 * lanes))));
  fn.while(w.less(row, end), () => {
    body(w.Pointer.from(row));
    fn.increase(row, w.integer(8 * lanes));
  });
}

/** Adds Σ_k weights_i[k]·B[k] to sums[i], on the packs at `offsets`, for `inner` rows of B. */
export function accumulate(
  fn: FunctionBuilder,
  packs: w.Packs,
  offsets: readonly number[],
  sums: readonly Local[][],
  weights: readonly w.Pointer[],
  B: w.Pointer,
  inner: w.Value,
): void {
  const row = fn.let(B.address);
  const cursors = weights.map((each) => fn.let(each.address));
  const end = fn.let(w.add(cursors[0], bytes(inner)));
  // V8 moves all of a loop's loads ahead of its arithmetic, so unrolling this would only spill registers.
  fn.while(w.less(cursors[0], end), () => {
    const factors = cursors.map((cursor) => fn.let(packs.spread(w.Pointer.from(cursor).load())));
    offsets.forEach((offset, pack) => {
      const entry = fn.let(packs.load(w.Pointer.from(row), offset));
      factors.forEach((factor, i) => fn.increase(sums[i][pack], w.multiply(factor, entry)));
    });
    fn.increase(row, w.integer(8 * packs.lanes));
    for (const cursor of cursors) fn.increase(cursor, w.integer(8));
  });
}

function multiplyAdd(fn: FunctionBuilder, packs: w.Packs): void {
  const [C, A, B, rows, inner, stride] = fn.parameters;
  const origin = new w.Pointer(0);
  for (const offsets of packs.groups(SUMS / 2)) {
    const i = fn.let(w.integer(0));
    for (const height of new Set([Math.min(4, Math.floor(SUMS / offsets.length)), 1])) {
      fn.while(w.atMost(w.add(i, w.integer(height)), rows), () => {
        const indices = Array.from({ length: height }, (_, row) => w.add(i, w.integer(row)));
        const targets = indices.map((row) => origin.at(C).at(row, packs.lanes));
        const sums = targets.map((target) => offsets.map((offset) => fn.let(packs.load(target, offset))));
        const weights = indices.map((row) => origin.at(w.add(A, w.multiply(row, stride))));
        accumulate(fn, packs, offsets, sums, weights, origin.at(B), inner);
        targets.forEach((target, row) =>
          offsets.forEach((offset, pack) => fn.store(target.at(offset), sums[row][pack])),
        );
        fn.increase(i, w.integer(height));
      });
    }
  }
}

function gramSchmidt(fn: FunctionBuilder, packs: w.Packs, count: number): void {
  const [A, rows, S] = fn.parameters;
  for (let j = 1; j <= count; j++) {
    const products = new w.Pointer(0).at(S).at(j, packs.lanes);
    const later = packs.offsets.filter((offset) => offset + 1 >= j);
    const sums = later.map(() => fn.let(w.splat(fn.constant(0))));
    forEachRow(fn, A, rows, packs.lanes, (row) => {
      const own = fn.let(w.splat(row.at(j).load()));
      later.forEach((offset, pack) => fn.increase(sums[pack], w.multiply(own, packs.load(row, offset))));
    });
    later.forEach((offset, pack) => fn.store(products.at(offset), sums[pack]));
    if (j === count) break;
    const shares = sums.map((sum) => fn.let(w.divide(sum, products.at(j).load())));
    forEachRow(fn, A, rows, packs.lanes, (row) => {
      const own = fn.let(w.splat(row.at(j).load()));
      later.forEach((offset, pack) => {
        fn.store(row.at(offset), w.subtract(packs.load(row, offset), w.multiply(own, shares[pack])));
      });
    });
  }
}

/** The state's lane takes no part in the sums, so that it comes through exactly. */
function transform(fn: FunctionBuilder, packs: w.Packs, count: number): void {
  const [A, rows, T] = fn.parameters;
  const matrix = w.Pointer.from(fn.let(bytes(T)));
  forEachRow(fn, A, rows, packs.lanes, (row) => {
    for (const offsets of packs.groups(SUMS).reverse()) {
      const sums = new Map<number, Local>();
      for (let j = 1; j <= Math.min(count, offsets[offsets.length - 1] + 1); j++) {
        const entry = fn.let(w.splat(row.at(j).load()));
        for (const offset of offsets.filter((each) => each + 1 >= j)) {
          const term = w.multiply(entry, packs.load(matrix.at(j, packs.lanes), offset));
          const sum = sums.get(offset);
          if (sum) fn.increase(sum, term);
          else sums.set(offset, fn.let(term));
        }
      }
      for (const [offset, sum] of sums) fn.store(row.at(offset), offset === 0 ? w.withFirstLane(sum, row.load()) : sum);
    }
  });
}

export function kernelAlgebra(arena: Arena, lanes: number, count: number): LaneAlgebra {
  const packs = new w.Packs(lanes);
  const exports = instantiate(arena, `algebra ${lanes} ${count}`, (module) => {
    module.export('multiplyAdd', ['i32', 'i32', 'i32', 'i32', 'i32', 'i32'], (fn) => multiplyAdd(fn, packs));
    module.export('gramSchmidt', ['i32', 'i32', 'i32'], (fn) => gramSchmidt(fn, packs, count));
    module.export('transform', ['i32', 'i32', 'i32'], (fn) => transform(fn, packs, count));
  });
  return { multiplyAdd: exports.multiplyAdd, gramSchmidt: exports.gramSchmidt, transform: exports.transform };
}
