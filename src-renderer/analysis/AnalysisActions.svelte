<script lang="ts">
  import { ANALYSES } from '../../app/analyses/catalogue';
  import type { Workspace } from '../state/workspace.svelte';

  const { workspace }: { workspace: Workspace } = $props();
  const { analyses, analysis } = $derived(workspace);
  const id = $props.id();
</script>

<div>
  <button class="add" popovertarget={id}>Add analysis…</button>
  <ul {id} popover aria-label="Kinds of analysis">
    {#each ANALYSES as [kind, { title, summary }] (kind)}
      <li>
        <button class="quiet" popovertarget={id} popovertargetaction="hide" onclick={() => analyses.add(kind)}>
          <strong>{title}</strong>
          <span class="soft">{summary}</span>
        </button>
      </li>
    {/each}
  </ul>
  {#if analysis}
    <button class="quiet" title="Remove “{analysis.title}”" onclick={() => analyses.remove(analysis.id)}>Remove</button>
  {/if}
  {#if analyses.removed}
    <button class="quiet" title="Bring back “{analyses.removed.title}”" onclick={() => analyses.restore()}>
      Undo removal
    </button>
  {/if}
</div>

<style>
  div {
    display: flex;
    gap: var(--space-1);
  }

  .add {
    anchor-name: --add-analysis;
  }

  ul {
    position-anchor: --add-analysis;
    inset: anchor(bottom) auto auto anchor(left);
    width: 440px;
    max-height: 70vh;
    margin-top: var(--space-1);
    padding: var(--space-1);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
    box-shadow: var(--shadow);
    color: inherit;
  }

  li button {
    display: grid;
    width: 100%;
    height: auto;
    padding: var(--space-1) var(--space-3);
    text-align: left;
    white-space: normal;
  }
</style>
