export interface Timed<Value> {
  readonly value: Value;
  readonly milliseconds: number;
}

export function timed<Value>(compute: () => Value): Timed<Value> {
  const began = performance.now();
  return { value: compute(), milliseconds: performance.now() - began };
}
