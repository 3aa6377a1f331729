/** Bounds that keep any text from exhausting the stack, the memory or the user's patience. */
export const LIMITS = {
  characters: 1_000_000,
  /** Brackets, signs and powers inside one another, in one statement. */
  nesting: 100,
  /** Levels of an expression once its terms and functions are written out. */
  depth: 800,
  /** Steps that it takes to write them out. */
  size: 500_000,
  /** Each derivative that an equation of higher order adds counts as one. */
  variables: 10_000,
  /** Of one range of parameters or terms. */
  elements: 50_000,
  /** The highest derivative. */
  order: 20,
  errors: 100,
} as const;
