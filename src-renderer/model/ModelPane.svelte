<script lang="ts">
  import type { Workspace } from '../state/workspace.svelte';
  import Diagnostics from './Diagnostics.svelte';
  import Editor from './Editor.svelte';
  import Equations from './Equations.svelte';
  import ParameterTable from './ParameterTable.svelte';

  const { workspace }: { workspace: Workspace } = $props();
  const { diagnostics, parameters } = $derived(workspace.checked);
  const { models } = $derived(workspace.document.study);
  let editor = $state<Editor>();
</script>

<section class="pane" aria-label="Model">
  {#if workspace.model.notes}
    <section aria-label="Notes">
      <h2>Notes</h2>
      <p>{workspace.model.notes}</p>
    </section>
  {/if}
  <section>
    <h2>Model</h2>
    {#if models.length > 1}
      <select aria-label="Model shown" bind:value={() => workspace.model.id, (id) => (workspace.modelId = id)}>
        {#each models as { id, name } (id)}<option value={id}>{name}</option>{/each}
      </select>
    {/if}
    {#key workspace.model.id}
      <Editor bind:this={editor} text={workspace.text} {diagnostics} ontext={(text) => workspace.setText(text)} />
    {/key}
    <Diagnostics {diagnostics} onchoose={(range) => editor?.select(range)} />
  </section>
  <section>
    <h2>Equations</h2>
    <Equations text={workspace.text} />
  </section>
  {#if parameters.length > 0}
    <section>
      <h2>Parameters</h2>
      <ParameterTable
        {parameters}
        text={workspace.text}
        onvalue={(name, value) => workspace.setParameter(name, value)}
      />
    </section>
  {/if}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
  }

  .pane {
    align-content: start;
    gap: var(--space-4);
    overflow-y: auto;
    padding: var(--space-3) var(--space-4);
    border-right: 1px solid var(--line);
    background: var(--surface);
  }

  p {
    overflow-wrap: anywhere;
    white-space: pre-line;
  }

  h2 {
    color: var(--text-soft);
    font-size: var(--size-small);
    letter-spacing: 0.05em;
    text-transform: uppercase;
  }
</style>
