/**
 * The cubic spline through some points, with not-a-knot ends: it has two continuous derivatives, reproduces any cubic,
 * and its error falls as h⁴. Two points give a line and three a parabola.
 *
 * With h the widths and d the slopes of the chords, the slopes m at the inner points obey
 *     h[i] m[i−1] + 2 (h[i−1] + h[i]) m[i] + h[i−1] m[i+1] = 3 (h[i] d[i−1] + h[i−1] d[i]).
 */
function slopesOf(times: readonly number[], values: readonly number[]): Float64Array {
  const n = times.length - 1;
  const h = times.slice(1).map((time, i) => time - times[i]);
  const d = h.map((width, i) => (values[i + 1] - values[i]) / width);
  if (n === 1) return Float64Array.of(d[0], d[0]);
  if (n === 2) {
    const bend = (d[1] - d[0]) / (h[0] + h[1]);
    return Float64Array.of(d[0] - bend * h[0], d[0] + bend * h[0], d[1] + bend * h[1]);
  }
  const end = (outer: number, inner: number): number =>
    ((3 * h[outer] + 2 * h[inner]) * h[inner] * d[outer] + h[outer] ** 2 * d[inner]) / (h[outer] + h[inner]);
  const row = (i: number): [below: number, diagonal: number, above: number, right: number] => {
    if (i === 0) return [0, h[1], h[0] + h[1], end(0, 1)];
    if (i === n) return [h[n - 1] + h[n - 2], h[n - 2], 0, end(n - 1, n - 2)];
    return [h[i], 2 * (h[i - 1] + h[i]), h[i - 1], 3 * (h[i] * d[i - 1] + h[i - 1] * d[i])];
  };
  const [m, ratios] = [new Float64Array(n + 1), new Float64Array(n + 1)];
  for (let i = 0; i <= n; i++) {
    const [below, diagonal, above, right] = row(i);
    const pivot = i === 0 ? diagonal : diagonal - below * ratios[i - 1];
    ratios[i] = above / pivot;
    m[i] = (i === 0 ? right : right - below * m[i - 1]) / pivot;
  }
  for (let i = n - 1; i >= 0; i--) m[i] -= ratios[i] * m[i + 1];
  return m;
}

export class Spline {
  private readonly slopes: Float64Array;

  constructor(
    readonly times: readonly number[],
    private readonly values: readonly number[],
  ) {
    this.slopes = slopesOf(times, values);
  }

  /** The number of the interval that holds t, or of the nearest. */
  intervalOf(t: number): number {
    let [low, high] = [0, this.times.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.times[middle] <= t) low = middle;
      else high = middle;
    }
    return low;
  }

  /** The value or a derivative. Beyond the ends, the outermost cubics go on. */
  at(t: number, derivative = 0): number {
    const { times, values, slopes } = this;
    const i = this.intervalOf(t);
    const h = times[i + 1] - times[i];
    const u = t - times[i];
    const chord = (values[i + 1] - values[i]) / h;
    const square = (3 * chord - 2 * slopes[i] - slopes[i + 1]) / h;
    const cube = (slopes[i] + slopes[i + 1] - 2 * chord) / (h * h);
    if (derivative === 0) return values[i] + u * (slopes[i] + u * (square + u * cube));
    if (derivative === 1) return slopes[i] + u * (2 * square + 3 * u * cube);
    return derivative === 2 ? 2 * square + 6 * u * cube : derivative === 3 ? 6 * cube : 0;
  }
}
