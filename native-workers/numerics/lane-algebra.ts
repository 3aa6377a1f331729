/**
 * The dense operations on matrices whose rows are `lanes` long. Arrays must lie in the flow's arena; offsets and
 * strides count numbers.
 */
export interface LaneAlgebra {
  /** C += A·B, where A has `rows` rows of `inner` entries, `stride` apart. */
  multiplyAdd(C: Place, A: Place, B: Place, rows: number, inner: number, stride: number): void;
  /**
   * Modified Gram–Schmidt on lanes 1 to `count` of A, which it destroys. Row j of S gets the inner products of lane j,
   * once the earlier lanes are projected out of it, with itself and the later ones.
   */
  gramSchmidt(A: Place, rows: number, S: Place): void;
  /** A ← A·T, for a square and upper triangular T. */
  transform(A: Place, rows: number, T: Place): void;
}

/** The index of a number in the arena. */
export type Place = number;

export function placeOf(array: Float64Array, offset = 0): Place {
  return array.byteOffset / 8 + offset;
}

/** The plain implementation, which the tests hold the kernels against. */
export function plainAlgebra(memory: WebAssembly.Memory, lanes: number, count: number): LaneAlgebra {
  return {
    multiplyAdd(C, A, B, rows, inner, stride): void {
      const m = new Float64Array(memory.buffer);
      for (let i = 0; i < rows; i++) {
        for (let k = 0; k < inner; k++) {
          for (let l = 0; l < lanes; l++) m[C + i * lanes + l] += m[A + i * stride + k] * m[B + k * lanes + l];
        }
      }
    },

    gramSchmidt(A, rows, S): void {
      const m = new Float64Array(memory.buffer);
      for (let j = 1; j <= count; j++) {
        const products = S + j * lanes;
        m.fill(0, products, products + lanes);
        for (let row = A; row < A + rows * lanes; row += lanes) {
          for (let l = j; l < lanes; l++) m[products + l] += m[row + j] * m[row + l];
        }
        for (let row = A; row < A + rows * lanes; row += lanes) {
          const share = m[row + j] / m[products + j];
          for (let l = j + 1; l < lanes; l++) m[row + l] -= share * m[products + l];
        }
      }
    },

    transform(A, rows, T): void {
      const m = new Float64Array(memory.buffer);
      for (let row = A; row < A + rows * lanes; row += lanes) {
        for (let l = count; l > 0; l--) {
          let sum = 0;
          for (let j = 1; j <= l; j++) sum += m[row + j] * m[T + j * lanes + l];
          m[row + l] = sum;
        }
      }
    },
  };
}
