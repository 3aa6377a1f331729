<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Table } from '../../app/figure/figure';
  import { lettered } from '../../app/figure/lettering';

  const { table, children }: { table: Table; children: Snippet } = $props();
</script>

<div class="card">
  <table>
    <caption>{table.title}</caption>
    <thead>
      <tr>
        {#each table.columns as { label, numeric }, i (i)}<th scope="col" class:numeric>{lettered(label)}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each table.rows as row, r (r)}
        <tr>
          {#each row as cell, i (i)}<td class:numeric={table.columns[i]?.numeric}>{cell}</td>{/each}
        </tr>
      {/each}
    </tbody>
  </table>
  {@render children()}
</div>

<style>
  div {
    flex: auto;
    overflow-x: auto;
  }

  table {
    width: 100%;
    border-collapse: collapse;
    font-variant-numeric: tabular-nums;
  }

  caption {
    font-weight: 600;
    text-align: left;
  }

  th,
  td {
    padding: 2px 0;
    text-align: left;
    white-space: nowrap;
  }

  th + th,
  td + td {
    padding-left: var(--space-4);
  }

  th {
    color: var(--text-soft);
    font-size: var(--size-small);
    font-weight: 400;
  }

  td {
    border-top: 1px solid var(--grid);
  }

  .numeric {
    text-align: right;
  }
</style>
