import type { ErrorScale } from '../error-scale';
import type { BlockMemory } from './block-memory';

/** The root mean square, over a stretch of the run, of what the basis fails to resolve in each lane. */
export class TruncationLog {
  /** For each variable, in its own units: its range is known only at the end. Weighted by time. */
  private readonly ofState: Float64Array;
  private readonly ofTangents: Float64Array;
  private duration = 0;
  private observations = 0;

  constructor(
    private readonly memories: readonly (BlockMemory | null)[],
    private readonly scale: ErrorScale,
    private readonly tangents: number,
    private lastTime: number,
  ) {
    this.ofState = new Float64Array(memories.length);
    this.ofTangents = new Float64Array(tangents);
  }

  private unresolved(variable: number, lane: number): number {
    const own = this.memories[variable];
    return own ? own.memory.basis.unresolved(own.z, lane, this.scale.lanes) : 0;
  }

  observeState(time: number): void {
    const span = time - this.lastTime;
    for (let i = 0; i < this.ofState.length; i++) this.ofState[i] += span * this.unresolved(i, 0) ** 2;
    this.duration += span;
    this.lastTime = time;
  }

  /** To be called while the tangents have unit length. */
  observeTangents(): void {
    const { inverseUnit } = this.scale;
    for (let j = 0; j < this.tangents; j++) {
      for (let i = 0; i < inverseUnit.length; i++)
        this.ofTangents[j] += (inverseUnit[i] * this.unresolved(i, j + 1)) ** 2;
    }
    this.observations++;
  }

  /** Of the state, and then of each tangent. */
  figures(): number[] {
    const ofState = this.ofState.reduce((largest, sum, i) => {
      const missed = this.duration > 0 ? Math.sqrt(sum / this.duration) : this.unresolved(i, 0);
      return Math.max(largest, missed / this.scale.widestRange(i));
    }, 0);
    return [ofState, ...this.ofTangents.map((sum) => Math.sqrt(sum / Math.max(1, this.observations)))];
  }

  restart(): void {
    this.ofState.fill(0);
    this.ofTangents.fill(0);
    this.duration = this.observations = 0;
  }
}
