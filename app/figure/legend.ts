import type { Figure, Layer } from './figure';

export interface LegendEntry {
  readonly label: string;
  readonly colour: number;
  readonly symbol: 'line' | 'dashes' | 'disc' | 'cross' | 'patch';
}

function symbolOf(layer: Layer): LegendEntry['symbol'] {
  switch (layer.kind) {
    case 'line':
      return layer.dashed ? 'dashes' : 'line';
    case 'rule':
      return 'dashes';
    case 'dots':
      return 'disc';
    case 'markers':
      return layer.shape === 'cross' ? 'cross' : 'disc';
    case 'density':
    case 'bars':
      return 'patch';
  }
}

export function legendOf({ layers }: Figure): LegendEntry[] {
  return layers.flatMap((layer) =>
    layer.label ? [{ label: layer.label, colour: layer.colour, symbol: symbolOf(layer) }] : [],
  );
}
