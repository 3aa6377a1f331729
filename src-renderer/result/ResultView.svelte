<script lang="ts">
  import type { Result } from '../../app/analyses/result';
  import Notice from '../controls/Notice.svelte';
  import { presentationOf } from '../state/standing';
  import Plot from './Plot.svelte';
  import ResultTable from './ResultTable.svelte';

  const { result, outdated }: { result: Result; outdated: boolean } = $props();
  const { headline, remarks, tables, figures } = $derived(presentationOf(result));
</script>

<section aria-label="Result">
  {#if outdated}
    <Notice
      tone="warning"
      text="This result is outdated: the model or the settings have changed since it was computed."
    />
  {/if}
  {#if headline || remarks.length > 0}
    <header>
      {#if headline}<h2>{headline}</h2>{/if}
      {#each remarks as remark, i (i)}<Notice {...remark} />{/each}
    </header>
  {/if}
  <div class="body">
    {#if tables.length > 0}
      <div class="tables">
        {#each tables as table (table.id)}<ResultTable {table} />{/each}
      </div>
    {/if}
    {#if figures.length > 0}
      <div class="figures">
        {#each figures as figure (figure.id)}<Plot {figure} />{/each}
      </div>
    {/if}
  </div>
</section>

<style>
  section {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: var(--space-3);
  }

  header {
    display: grid;
    gap: var(--space-1);
  }

  h2 {
    font-size: var(--size-headline);
    font-weight: 600;
  }

  .body {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    gap: var(--space-3);
  }

  .tables,
  .figures {
    display: grid;
    gap: var(--space-3);
    min-width: 0;
  }

  .tables {
    flex: 1 1 auto;
    align-content: start;
  }

  .figures {
    flex: 100 1 360px;
    grid-template-columns: repeat(auto-fit, minmax(min(360px, 100%), 1fr));
  }
</style>
