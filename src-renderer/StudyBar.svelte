<script lang="ts">
  import type { Workspace } from './state/workspace.svelte';

  const { workspace }: { workspace: Workspace } = $props();
  const { study, fileName, edited } = $derived(workspace.document);
  const savedState = $derived(edited ? 'Unsaved changes' : fileName ? `Saved in ${fileName}` : '');
</script>

<header>
  <h1>Delay<span>Lab</span></h1>
  <input
    aria-label="Study title"
    value={study.title}
    oninput={(event) => workspace.setTitle(event.currentTarget.value)}
  />
  <p class="soft">{savedState}</p>
  <button class="quiet" onclick={() => workspace.perform('new')}>New</button>
  <button class="quiet" onclick={() => workspace.perform('open')}>Open…</button>
  <button onclick={() => workspace.perform('save')}>Save</button>
</header>

<style>
  header {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-4);
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }

  h1 {
    padding-right: var(--space-4);
    border-right: 1px solid var(--line);
    font-size: var(--size-large);
  }

  h1 span {
    color: var(--accent);
  }

  input {
    width: 24em;
    font-size: var(--size-large);
  }

  input:not(:hover, :focus) {
    border-color: transparent;
  }

  p {
    flex: 1;
    overflow: hidden;
    padding-right: var(--space-2);
    text-align: right;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
</style>
