<script lang="ts">
  import type { Example } from '../../app/examples/example';
  import { colourAt } from '../../app/figure/palette';
  import { typeset } from '../../app/model/latex';
  import { withBracketsUnbroken } from '../../app/model/latex-breaks';
  import Formula from '../model/Formula.svelte';
  import { ground } from '../result/ground';

  const { example, place, onopen }: { example: Example; place: number; onopen: () => void } = $props();
  /** Made by `npm run gallery`. Only their opacity is used, so that they suit either theme. */
  const PICTURES = import.meta.glob<string>('./pictures/*.png', { eager: true, import: 'default' });
  /** The palette's later colours are too pale for fine lines. */
  const COLOURS = 4;

  const picture = $derived(PICTURES[`./pictures/${example.id}.png`]);
  const { text, notes } = $derived(example.study().models[0]);
  const equations = $derived(typeset(text).filter(({ kind }) => kind === 'equation'));
</script>

<button aria-label={example.title} title={notes} style:--ink={colourAt(place % COLOURS, ground())} onclick={onopen}>
  <span class="picture">
    {#if picture}<span style:--picture="url({picture})"></span>{/if}
  </span>
  <strong>{example.title}</strong>
  <span class="equations">
    {#each equations as { latex }, i (i)}<Formula latex={withBracketsUnbroken(latex)} />{/each}
  </span>
</button>

<style>
  button {
    display: grid;
    grid-template: auto auto 1fr / minmax(0, 1fr);
    gap: var(--space-1);
    width: 100%;
    height: 100%;
    padding: 0 0 var(--space-3);
    overflow: hidden;
    border-color: var(--line);
    border-radius: var(--radius-large);
    text-align: left;
    white-space: normal;
    transition:
      border-color 0.1s,
      box-shadow 0.1s;
  }

  button:hover:enabled {
    border-color: var(--ink);
    background: var(--surface);
    box-shadow: var(--shadow);
  }

  .picture {
    margin-bottom: var(--space-1);
    padding: var(--space-2) var(--space-4);
    background: color-mix(in srgb, var(--ink) 6%, transparent);
    aspect-ratio: 2.3;
  }

  .picture span {
    display: block;
    height: 100%;
    background: var(--ink);
    -webkit-mask: var(--picture) center / contain no-repeat;
    mask: var(--picture) center / contain no-repeat;
  }

  strong {
    padding-inline: var(--space-4);
    font-size: var(--size-large);
    font-weight: 600;
  }

  .equations {
    display: flex;
    flex-wrap: wrap;
    align-content: start;
    gap: 2px var(--space-4);
    padding-inline: var(--space-4);
    font-size: 11px;
  }
</style>
