<script lang="ts">
  import type { Panel } from '../../app/figure/panels';
  import { FIRST_VIEW, turned } from '../../app/figure/view';
  import Plot from './Plot.svelte';

  const { panel, onpick }: { panel: Panel; onpick: (x: number, y: number) => void } = $props();
  const { figures, gutter, arrangement } = $derived(panel);
  const box = $derived(figures.some(({ z }) => z));
  const hint = $derived(
    box ? 'Drag to turn, or use the arrow keys.' : figures.find(({ pickHint }) => pickHint)?.pickHint,
  );
  // Four figures read better as a square than as three and one.
  const columns = $derived(
    arrangement !== 'row' ? 1 : figures.length === 4 || box ? Math.min(2, figures.length) : Math.min(3, figures.length),
  );
  // Boxes that are compared turn together.
  let view = $state.raw(FIRST_VIEW);

  function onturn(round: number, up: number): void {
    view = turned(view, round, up);
  }
</script>

<div class="card {arrangement}" class:box style:--columns={columns}>
  <div class="plots">
    {#each figures as figure (figure.id)}<Plot {figure} {gutter} {view} {onturn} {onpick} />{/each}
  </div>
  {#if hint}<p class="soft">{hint}</p>{/if}
</div>

<style>
  .card {
    display: grid;
    grid-template: 1fr auto / minmax(0, 1fr);
    container-type: inline-size;
    padding-bottom: var(--space-2);
    --plot-height: clamp(220px, 100vh - 540px, 340px);
    --plot-rows: auto 1fr;
  }

  .plots {
    display: grid;
    grid-template-columns: repeat(var(--columns), minmax(0, 1fr));
    gap: var(--space-1) var(--space-2);
  }

  .row,
  .column {
    grid-column: 1 / -1;
  }

  .row .plots,
  .box .plots {
    --plot-height: clamp(290px, 90cqw / var(--columns), max(340px, 100vh - 380px));
    /* The captions take up the slack, so that a long one leaves the plots level. */
    --plot-rows: 1fr auto;

    align-self: start;
    justify-self: center;
    width: min(100%, var(--columns) * 1.3 * max(340px, 100vh - 380px));
  }

  p {
    font-size: var(--size-small);
    text-align: right;
  }
</style>
