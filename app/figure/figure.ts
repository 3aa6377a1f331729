/** A plain description of a plot. Whatever draws it knows nothing of analyses. All text is plain text. */
export interface Figure {
  /** Stays the same while a run fills the figure in, and from one run to the next. */
  readonly id: string;
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly layers: readonly Layer[];
}

export interface Axis {
  readonly label: string;
  readonly scale?: 'linear' | 'log';
  /** Without it, the axis fits the data. */
  readonly range?: readonly [number, number];
}

interface Styled {
  /** Its entry in the legend. A layer without a label has none. */
  readonly label?: string;
  /** A place in the palette, which repeats. Layers that belong together share one. −1 is a neutral grey. */
  readonly colour: number;
}

/** x need not be sorted. A value that is not finite is a gap. */
export interface Points extends Styled {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export interface LineLayer extends Points {
  readonly kind: 'line';
  readonly dashed?: boolean;
}

/** A dashed line across the whole plot, where one coordinate has this value. */
export interface RuleLayer extends Styled {
  readonly kind: 'rule';
  readonly axis: 'x' | 'y';
  readonly value: number;
}

export type Layer = LineLayer | RuleLayer;

export interface Table {
  readonly id: string;
  readonly title: string;
  readonly columns: readonly { readonly label: string; readonly numeric?: boolean }[];
  /** Cells as they are shown, already rounded. */
  readonly rows: readonly (readonly string[])[];
}

export interface Remark {
  readonly tone: 'note' | 'warning';
  readonly text: string;
}

/** All that is shown of a result. The most important remark comes first. */
export interface Presentation {
  /** The answer in a few words, where the analysis has one. */
  readonly headline?: string;
  /** Sentences on how far the numbers can be trusted, and on what was chosen for the user. */
  readonly remarks: readonly Remark[];
  readonly tables: readonly Table[];
  readonly figures: readonly Figure[];
}
