import type { Statement } from '../syntax/syntax';

/** The values of the indices that are running, outermost first. */
export type Place = readonly (readonly [name: string, value: number])[];

/** One of the things that a statement defines. A statement without indices has just one. */
export interface Element {
  readonly statement: Statement;
  readonly indices: readonly number[];
  readonly place: Place;
}

export function elementName(name: string, indices: readonly number[]): string {
  return indices.length === 0 ? name : `${name}[${indices.join(',')}]`;
}

/** ` at i = 3`, for a message. */
export function atPlace(place: Place): string {
  return place.length === 0 ? '' : ` at ${place.map(([name, value]) => `${name} = ${value}`).join(', ')}`;
}

function keyOf(indices: readonly number[]): string | number {
  return indices.length === 1 ? indices[0] : indices.join();
}

function byIndices(a: Element, b: Element): number {
  const axis = a.indices.findIndex((index, i) => index !== b.indices[i]);
  return axis < 0 ? 0 : a.indices[axis] - b.indices[axis];
}

/** The elements that share a name, such as x[1] to x[n]. */
export class Family {
  /** In the order of their indices. */
  readonly elements: readonly Element[];
  private readonly positions: ReadonlyMap<string | number, number>;
  private readonly extents: readonly (readonly [lowest: number, highest: number])[];

  /** `cyclic` says of each index whether it wraps around. */
  constructor(
    readonly name: string,
    elements: Iterable<Element>,
    private readonly cyclic: readonly boolean[],
  ) {
    this.elements = [...elements].sort(byIndices);
    this.positions = new Map(this.elements.map(({ indices }, position) => [keyOf(indices), position]));
    this.extents = cyclic.map((_, axis) => [
      this.elements.reduce((lowest, { indices }) => Math.min(lowest, indices[axis]), Infinity),
      this.elements.reduce((highest, { indices }) => Math.max(highest, indices[axis]), -Infinity),
    ]);
  }

  /** Where in `elements` the one with just these indices is. */
  exactly(indices: readonly number[]): number | undefined {
    return this.positions.get(keyOf(indices));
  }

  /** The same, with cyclic indices wrapped around. */
  find(indices: readonly number[]): number | undefined {
    const plain = this.exactly(indices);
    if (plain !== undefined) return plain;
    const wrapped = indices.map((index, axis) => {
      const [lowest, highest] = this.extents[axis];
      const length = highest - lowest + 1;
      return this.cyclic[axis] ? lowest + ((((index - lowest) % length) + length) % length) : index;
    });
    return this.exactly(wrapped);
  }

  /** Which elements there are, as a sentence. */
  get summary(): string {
    const names = [this.elements[0], this.elements.at(-1)].map((each) => each && elementName(this.name, each.indices));
    return names[0] ? `"${this.name}" runs from ${names[0]} to ${names[1]}.` : `"${this.name}" has no elements.`;
  }
}
