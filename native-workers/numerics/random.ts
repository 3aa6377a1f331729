import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';

/** Uniform on [0, 1). */
export type Random = () => number;

/** The same seed and stream give the same numbers on any thread. */
export function seededRandom(seed: number, stream = 0): Random {
  // The multiplier is a large odd number, so that the streams of neighbouring seeds do not coincide.
  const generator = mersenne((Math.imul(seed, 0x9e3779b1) + stream) | 0);
  return () => uniformFloat64(generator);
}
