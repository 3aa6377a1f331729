<script lang="ts">
  import katex from 'katex';
  import { typeset } from '../../app/model/latex';

  const { text }: { text: string } = $props();
  // Parameters have their own table.
  const lines = $derived(typeset(text).filter(({ kind }) => kind !== 'parameter'));

  function formula(latex: string): (element: HTMLElement) => void {
    // Unlike display mode, this lets a long equation break after an operator.
    return (element) => katex.render(`\\displaystyle ${latex}`, element, { throwOnError: false, strict: false });
  }
</script>

<ul aria-label="Typeset equations">
  {#each lines as { latex }, i (i)}
    <li {@attach formula(latex)}></li>
  {:else}
    <li class="soft empty">Each equation appears here once it can be read.</li>
  {/each}
</ul>

<style>
  ul {
    overflow-x: auto;
    padding: var(--space-2) var(--space-4);
    border-radius: var(--radius);
    background: var(--ground);
  }

  li {
    /* Keeps KaTeX's hidden MathML inside the scrolled area. */
    position: relative;
    padding: var(--space-1) 0;
    font-size: 14px;
  }

  .empty {
    font-size: inherit;
  }
</style>
