import * as z from 'zod';

/** Measured values against time, as read from one CSV file. */
export interface Table {
  /** What a model calls it, as in `data("rain.csv")`. It is only a name: nothing is opened by it. */
  readonly name: string;
  /** At least two, strictly increasing. */
  readonly times: readonly number[];
  readonly columns: readonly Column[];
}

export interface Column {
  /** Its heading, then those in any rows above that. Empty in a file without a header. */
  readonly headings: readonly string[];
  /** One for each time, or none where there is a fault. */
  readonly values: readonly number[];
  /** Why it cannot be used. A column of remarks does not spoil the others. */
  readonly fault?: string;
}

/** A table travels with every job and is kept with every result. */
export const MOST_CELLS = 400_000;
export const LARGEST_CSV = 20e6;

const tableSchema: z.ZodType<Table> = z
  .object({
    name: z.string(),
    times: z.array(z.number()).min(2),
    columns: z
      .array(z.object({ headings: z.array(z.string()), values: z.array(z.number()), fault: z.string().optional() }))
      .min(1),
  })
  .refine(({ times }) => times.every((time, i) => i === 0 || time > times[i - 1]), 'its times do not increase')
  .refine(
    ({ times, columns }) => columns.every(({ values, fault }) => fault !== undefined || values.length === times.length),
    'a column has not one value for each time',
  );

export const tablesSchema: z.ZodType<readonly Table[]> = z.array(tableSchema);

/** How a model asks for a column: by its heading, or else by its place in the file, where the time is column 1. */
export function labelOf({ headings }: Column, index: number): string {
  return headings.length > 0 ? `"${headings[0]}"` : String(index + 2);
}

function sameList<Item>(a: readonly Item[], b: readonly Item[], same: (x: Item, y: Item) => boolean): boolean {
  return a === b || (a.length === b.length && a.every((item, i) => same(item, b[i])));
}

export function sameTables(a: readonly Table[] = [], b: readonly Table[] = []): boolean {
  const equal = <Item>(x: Item, y: Item): boolean => x === y;
  const sameColumn = (x: Column, y: Column): boolean =>
    sameList(x.headings, y.headings, equal) && sameList(x.values, y.values, equal);
  return sameList(
    a,
    b,
    (x, y) => x.name === y.name && sameList(x.times, y.times, equal) && sameList(x.columns, y.columns, sameColumn),
  );
}
