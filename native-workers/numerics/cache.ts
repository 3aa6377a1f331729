/** Keeps what is costly to make, up to a total weight, and forgets what was used longest ago. */
export class Cache<Value> {
  private readonly entries = new Map<string, { value: Value; weight: number }>();
  private weight = 0;

  constructor(private readonly capacity: number) {}

  get(key: string, make: () => Value, weight = 1): Value {
    let entry = this.entries.get(key);
    if (entry) this.entries.delete(key);
    else {
      entry = { value: make(), weight };
      this.weight += weight;
    }
    for (const [oldest, forgotten] of this.entries) {
      if (this.weight <= this.capacity) break;
      this.entries.delete(oldest);
      this.weight -= forgotten.weight;
    }
    this.entries.set(key, entry);
    return entry.value;
  }
}
