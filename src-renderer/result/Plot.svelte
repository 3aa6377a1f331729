<script lang="ts">
  import { onMount } from 'svelte';
  import type { Figure } from '../../app/figure/figure';
  import { colourAt } from '../../app/figure/palette';
  import { FigureCanvas } from './figure-canvas';

  const { figure }: { figure: Figure } = $props();
  const legend = $derived(figure.layers.filter(({ label }) => label));
  let host: HTMLElement;
  let canvas: FigureCanvas;

  onMount(() => {
    canvas = new FigureCanvas(host, figure);
    return () => canvas.destroy();
  });

  $effect(() => canvas.show(figure));
</script>

<figure class="card">
  <figcaption>
    <h3>{figure.title}</h3>
    <ul>
      {#each legend as layer, i (i)}
        <li>
          <span class:dashed={layer.kind === 'rule' || layer.dashed} style:color={colourAt(layer.colour)}></span>
          {layer.label}
        </li>
      {/each}
    </ul>
  </figcaption>
  <div bind:this={host} role="img" aria-label="{figure.y.label} against {figure.x.label}"></div>
</figure>

<style>
  figure {
    display: grid;
    grid-template: auto minmax(clamp(180px, 100vh - 560px, 320px), 1fr) / minmax(0, 1fr);
    gap: var(--space-1);
    padding-bottom: var(--space-2);
  }

  figcaption,
  ul {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 var(--space-3);
  }

  figcaption {
    justify-content: space-between;
  }

  h3 {
    font-weight: 600;
  }

  li {
    font-size: var(--size-small);
  }

  span {
    display: inline-block;
    width: 12px;
    border-top: 2px solid;
    vertical-align: middle;
  }

  .dashed {
    border-top-style: dashed;
  }

  /* The plot takes its size from this box, so it must not give the box a size in turn. */
  div {
    contain: strict;
  }
</style>
