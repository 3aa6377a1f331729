<script lang="ts">
  import { devicePixelRatio } from 'svelte/reactivity/window';
  import { boxScene } from '../../app/figure/box-scene';
  import type { Figure } from '../../app/figure/figure';
  import { flatScene, valuesAt } from '../../app/figure/flat-scene';
  import { legendOf } from '../../app/figure/legend';
  import type { Rectangle } from '../../app/figure/scene';
  import type { View } from '../../app/figure/view';
  import Legend from './Legend.svelte';
  import { paint } from './paint';
  import { turning } from './turning';

  interface Props {
    figure: Figure;
    gutter: number;
    view: View;
    onturn: (round: number, up: number) => void;
    onpick: (x: number, y: number) => void;
  }

  const { figure, gutter, view, onturn, onpick }: Props = $props();
  const turnable = $derived(figure.z !== undefined);
  const pickable = $derived(!turnable && figure.pickHint !== undefined);
  const name = $derived(`${figure.z ? `${figure.z.label} and ` : ''}${figure.y.label} against ${figure.x.label}`);
  let width = $state(0);
  let height = $state(0);
  let canvas: HTMLCanvasElement;
  let area: Rectangle | undefined;

  $effect(() => {
    if (width === 0 || height === 0) return;
    const [size, resolution] = [{ width, height }, devicePixelRatio.current ?? 1];
    const scene = figure.z ? boxScene(figure, size, resolution, view) : flatScene(figure, size, resolution, gutter);
    area = scene.area;
    paint(canvas, scene, size, resolution);
  });

  function pick({ offsetX, offsetY }: MouseEvent): void {
    const values = area && valuesAt(figure, area, offsetX, offsetY);
    if (values) onpick(...values);
  }
</script>

<figure>
  <figcaption>
    <h3>{figure.title}</h3>
    <Legend entries={legendOf(figure)} />
  </figcaption>
  <div bind:clientWidth={width} bind:clientHeight={height}>
    <canvas
      bind:this={canvas}
      class:turnable
      class:pickable
      role={turnable ? 'application' : 'img'}
      aria-label={name}
      tabindex={turnable ? 0 : undefined}
      onclick={pickable ? pick : undefined}
      {@attach turnable && turning(onturn)}
    ></canvas>
  </div>
</figure>

<style>
  figure {
    display: grid;
    grid-template: var(--plot-rows) / minmax(0, 1fr);
    gap: var(--space-1);
  }

  figcaption {
    display: flex;
    flex-wrap: wrap;
    align-content: start;
    align-items: baseline;
    justify-content: space-between;
    gap: 0 var(--space-3);
  }

  h3 {
    font-weight: 600;
  }

  div {
    position: relative;
    min-height: var(--plot-height);
  }

  /* The canvas takes its size from its box, so it must not give the box a size in turn. */
  canvas {
    position: absolute;
    width: 100%;
    height: 100%;
  }

  .pickable {
    cursor: crosshair;
  }

  .turnable {
    cursor: grab;
    touch-action: none;
  }
</style>
