<script lang="ts">
  import { valueOf } from '../../app/bridge';
  import { labelOf, type Table } from '../../app/data/table';
  import { messageOf } from '../../app/errors';
  import { withTable } from '../../app/study/with-table';
  import type { StudyModel } from '../../app/study/study';
  import Notice from '../controls/Notice.svelte';

  interface Props {
    model: StudyModel;
    onchange: (change: Partial<Pick<StudyModel, 'text' | 'tables'>>) => void;
  }

  const { model, onchange }: Props = $props();
  const tables = $derived(model.tables ?? []);
  let refusal = $state<string | null>(null);

  async function add(): Promise<void> {
    const { id } = model;
    refusal = null;
    try {
      const table = await valueOf(window.delaylab.chooseTable());
      if (table && model.id === id) onchange(withTable(model, table));
    } catch (error) {
      refusal = messageOf(error);
    }
  }

  function remove(table: Table): void {
    onchange({ tables: tables.filter((each) => each !== table) });
  }
</script>

{#each tables as table (table)}
  <div class="table" role="group" aria-label={table.name}>
    <p>
      <strong>{table.name}</strong>
      <span>{table.times.length.toLocaleString('en')} rows, t = {table.times[0]} to {table.times.at(-1)}</span>
      <span>Columns: {table.columns.flatMap((column, i) => (column.fault ? [] : labelOf(column, i))).join(', ')}</span>
      {#each table.columns as column, i (i)}
        {#if column.fault}<span>{labelOf(column, i)} cannot be used. {column.fault}</span>{/if}
      {/each}
    </p>
    <button aria-label="Remove {table.name}" onclick={() => remove(table)}>Remove</button>
  </div>
{/each}
{#if refusal}<Notice tone="error" text={refusal} />{/if}
<div>
  <button title="A CSV file with the time in its first column, for a history or a forcing" onclick={add}>
    Add data…
  </button>
</div>

<style>
  .table {
    display: flex;
    align-items: start;
    justify-content: space-between;
    gap: var(--space-3);
  }

  p {
    display: grid;
    overflow-wrap: anywhere;
  }

  span {
    color: var(--text-soft);
    font-size: var(--size-small);
  }
</style>
