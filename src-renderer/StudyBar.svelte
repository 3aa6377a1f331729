<script lang="ts">
  import ThemeSwitch from './controls/ThemeSwitch.svelte';
  import type { OpenStudy, Workspace } from './state/workspace.svelte';

  const { workspace, open }: { workspace: Workspace; open: OpenStudy } = $props();
  const { study, fileName, edited, canUndo, canRedo } = $derived(open.document);
  const savedState = $derived(edited ? 'Unsaved changes' : fileName ? `Saved in ${fileName}` : '');
</script>

<header>
  <h1>
    <button class="quiet" title="Back to the start page" onclick={() => workspace.perform('home')}>
      ‹ Delay<span>Lab</span>
    </button>
  </h1>
  <input
    class="name"
    aria-label="Study title"
    value={study.title}
    oninput={({ currentTarget }) => open.contents.setTitle(currentTarget.value)}
  />
  <p class="soft">{savedState}</p>
  <button class="quiet" disabled={!canUndo} onclick={() => workspace.perform('undo')}>Undo</button>
  <button class="quiet" disabled={!canRedo} onclick={() => workspace.perform('redo')}>Redo</button>
  <button class="quiet" aria-pressed={workspace.helpShown} onclick={() => workspace.perform('help')}>Help</button>
  <ThemeSwitch />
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

  h1 button {
    margin-left: calc(-1 * var(--space-2));
    padding: 0 var(--space-2);
    font-size: var(--size-large);
  }

  h1 span {
    color: var(--accent);
  }

  input {
    width: 22em;
    min-width: 6em;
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
