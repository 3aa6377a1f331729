import type { Axis } from './figure';
import type { Limits } from './limits';

/** The area inside the axes, in pixels from its top left corner, and where a value falls in it. */
export interface Frame {
  readonly width: number;
  readonly height: number;
  readonly x: (value: number) => number;
  readonly y: (value: number) => number;
}

/** Maps the limits onto the pixels `from` and `to`. A value that a log scale cannot show is not finite there. */
export function projection(
  scale: Axis['scale'],
  [min, max]: Limits,
  from: number,
  to: number,
): (value: number) => number {
  if (scale === 'log') {
    const start = Math.log(min);
    const slope = (to - from) / (Math.log(max) - start);
    return (value) => from + slope * (Math.log(value) - start);
  }
  const slope = (to - from) / (max - min);
  return (value) => from + slope * (value - min);
}
