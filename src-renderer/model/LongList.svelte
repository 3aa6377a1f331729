<!-- Draws a list a page at a time, so that a model of thousands of lines stays quick. -->
<script lang="ts" generics="Item">
  import type { Snippet } from 'svelte';

  const { items, label, row }: { items: readonly Item[]; label: string; row: Snippet<[Item]> } = $props();
  const PAGE = 30;
  let count = $state(PAGE);
</script>

<ul aria-label={label}>
  {#each items.slice(0, count) as item, i (i)}
    <li>{@render row(item)}</li>
  {/each}
</ul>
{#if items.length > count}
  <button class="quiet" onclick={() => (count += PAGE)}>Show more ({items.length - count} left)</button>
{/if}
