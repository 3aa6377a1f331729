import type { ErrorScale } from '../error-scale';
import type { BlockMemory } from './block-memory';

/** The root mean square, over a stretch of the run, of what the basis fails to resolve in each lane. */
export class TruncationLog {
  private readonly squares: Float64Array;
  private readonly counts: Float64Array;

  constructor(
    private readonly memories: readonly (BlockMemory | null)[],
    private readonly scale: ErrorScale,
  ) {
    this.squares = new Float64Array(scale.lanes);
    this.counts = new Float64Array(scale.lanes);
  }

  private observe(lane: number, weight: (variable: number) => number): void {
    let largest = 0;
    this.memories.forEach((each, variable) => {
      if (each)
        largest = Math.max(largest, weight(variable) * each.memory.basis.unresolved(each.z, lane, this.scale.lanes));
    });
    this.squares[lane] += largest ** 2;
    this.counts[lane]++;
  }

  observeState(): void {
    this.observe(0, (variable) => 1 / this.scale.widestRange(variable));
  }

  /** To be called while the tangents have unit length. */
  observeTangents(): void {
    for (let lane = 1; lane < this.scale.lanes; lane++)
      this.observe(lane, (variable) => this.scale.inverseUnit[variable]);
  }

  figures(): number[] {
    return Array.from(this.squares, (sum, lane) => Math.sqrt(sum / Math.max(1, this.counts[lane])));
  }

  restart(): void {
    this.squares.fill(0);
    this.counts.fill(0);
  }
}
