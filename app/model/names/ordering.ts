export interface Ordering<T> {
  /** Each item after all that it needs. Items in a cycle, or that need one, are left out. */
  readonly order: readonly T[];
  /** In each cycle an item needs the next, and the last needs the first. */
  readonly cycles: readonly (readonly T[])[];
}

/** Kahn's topological sort. It does not recurse, so a chain may have any length. */
export function orderByNeeds<T>(needs: ReadonlyMap<T, ReadonlySet<T>>): Ordering<T> {
  const waiting = new Map([...needs].map(([item, needed]) => [item, new Set(needed)]));
  const users = new Map([...needs.keys()].map((item): [T, T[]] => [item, []]));
  for (const [item, needed] of needs) for (const other of needed) users.get(other)?.push(item);

  const order = [...needs.keys()].filter((item) => needs.get(item)?.size === 0);
  for (const item of order) {
    for (const user of users.get(item) ?? []) {
      const left = waiting.get(user);
      if (left?.delete(item) && left.size === 0) order.push(user);
    }
  }

  // Whatever still waits does so for another that waits, so following those leads into a cycle.
  const cycles: T[][] = [];
  const visited = new Set(order);
  for (let item of needs.keys()) {
    const path: T[] = [];
    while (!visited.has(item)) {
      visited.add(item);
      path.push(item);
      [item] = waiting.get(item) ?? [];
    }
    if (path.includes(item)) cycles.push(path.slice(path.indexOf(item)));
  }
  return { order, cycles };
}
