import uPlot from 'uplot';
import type { Figure } from '../../app/figure/figure';
import { projection, type Frame } from '../../app/figure/frame';
import { limitsOf, type Limits } from '../../app/figure/limits';
import { tickLabels } from '../../app/figure/ticks';
import { drawLayer } from './draw-layer';

const TICK_FONT_SIZE = 11;

/** What uPlot cannot change once it has been made. */
function axesOf({ x, y }: Figure): string {
  return JSON.stringify([x.label, x.scale, y.label, y.scale]);
}

/**
 * A figure on the screen. uPlot has the canvas, the scales and the axes, but no series: its own must be sorted and
 * are drawn point by point, so the layers are drawn in its hook, each reduced to the pixels that it covers.
 */
export class FigureCanvas {
  private plot: uPlot;
  private readonly resizes = new ResizeObserver(() => this.resize());

  constructor(
    private readonly host: HTMLElement,
    private figure: Figure,
  ) {
    this.plot = this.create();
    this.resizes.observe(host);
  }

  show(figure: Figure): void {
    const sameAxes = axesOf(figure) === axesOf(this.figure);
    this.figure = figure;
    if (!sameAxes) {
      this.plot.destroy();
      this.plot = this.create();
    }
    for (const axis of ['x', 'y'] as const) {
      const [min, max] = limitsOf(figure, axis);
      this.plot.setScale(axis, { min, max });
    }
  }

  destroy(): void {
    this.resizes.disconnect();
    this.plot.destroy();
  }

  private resize(): void {
    const { width, height } = this.size();
    if (width !== this.plot.width || height !== this.plot.height) this.plot.setSize({ width, height });
  }

  private size(): { width: number; height: number } {
    return { width: this.host.clientWidth, height: this.host.clientHeight };
  }

  private create(): uPlot {
    const options: uPlot.Options = {
      ...this.size(),
      mode: 2,
      padding: [8, 20, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: this.scale('x'), y: this.scale('y') },
      axes: [this.axis('x'), this.axis('y')],
      series: [{}, { facets: [{ scale: 'x' }, { scale: 'y' }], paths: () => null }],
      hooks: { draw: [(plot) => this.draw(plot)] },
    };
    // uPlot's types do not know the shape of the data in mode 2.
    return new uPlot(options, [null, [[1], [1]]] as unknown as uPlot.AlignedData, this.host);
  }

  private scale(name: 'x' | 'y'): uPlot.Scale {
    return {
      time: false,
      auto: false,
      distr: this.figure[name].scale === 'log' ? 3 : 1,
      range: (_plot, min, max) => [min, max],
    };
  }

  private axis(name: 'x' | 'y'): uPlot.Axis {
    const { label, scale } = this.figure[name];
    const theme = (property: string): string => getComputedStyle(this.host).getPropertyValue(property);
    const widthOf = (labels: string[] | null): number =>
      12 + 0.62 * TICK_FONT_SIZE * Math.max(2, ...(labels ?? []).map(({ length }) => length));
    return {
      scale: name,
      label,
      labelSize: 20,
      labelFont: `12px ${theme('--font')}`,
      font: `${TICK_FONT_SIZE}px ${theme('--font')}`,
      stroke: () => theme('--text-soft'),
      grid: { stroke: () => theme('--grid'), width: 1 },
      ticks: { stroke: () => theme('--line-strong'), width: 1, size: 4 },
      border: { show: true, stroke: () => theme('--line-strong'), width: 1 },
      gap: 3,
      space: name === 'x' ? 70 : 32,
      size: name === 'x' ? 22 : (_plot, labels) => Math.ceil(widthOf(labels)),
      // On a log scale, uPlot blanks the ticks that it has no room to label.
      values: (_plot, ticks: (number | null)[]) => {
        const labels = tickLabels(
          ticks.map((tick) => tick ?? 0),
          scale,
        );
        return labels.map((text, i) => (ticks[i] === null ? '' : text));
      },
    };
  }

  private draw({ ctx: context, bbox, scales }: uPlot): void {
    const { left, top, width, height } = bbox;
    if (width <= 0 || height <= 0) return;
    const limits = (name: 'x' | 'y'): Limits => [scales[name].min ?? NaN, scales[name].max ?? NaN];
    const frame: Frame = {
      width,
      height,
      x: projection(this.figure.x.scale, limits('x'), 0, width),
      y: projection(this.figure.y.scale, limits('y'), height, 0),
    };
    context.save();
    context.translate(left, top);
    context.beginPath();
    context.rect(0, 0, width, height);
    context.clip();
    for (const layer of this.figure.layers) drawLayer(context, layer, frame, uPlot.pxRatio);
    context.restore();
  }
}
