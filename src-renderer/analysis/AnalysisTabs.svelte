<script lang="ts">
  import type { Workspace } from '../state/workspace.svelte';

  const { workspace }: { workspace: Workspace } = $props();
</script>

<div role="tablist" aria-label="Analyses">
  {#each workspace.model.analyses as analysis (analysis.id)}
    {@const standing = workspace.standing(analysis)}
    <button
      role="tab"
      aria-selected={analysis.id === workspace.analysis?.id}
      onclick={() => (workspace.analysisId = analysis.id)}
    >
      {analysis.title}
      {#if standing !== 'not run'}<span class={standing}>{standing}</span>{/if}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    overflow-x: auto;
  }

  button {
    height: 44px;
    border: none;
    border-radius: 0;
    color: var(--text-soft);
    font-weight: 600;
  }

  button[aria-selected='true'] {
    box-shadow: inset 0 -2px var(--accent);
    color: var(--text);
  }

  span {
    margin-left: var(--space-1);
    padding: 2px var(--space-2);
    border-radius: 1em;
    background: var(--accent-wash);
    color: var(--accent-strong);
    font-size: var(--size-small);
    font-weight: 400;
  }

  .outdated,
  .cancelled {
    background: var(--warning-wash);
    color: var(--warning);
  }

  .failed {
    background: var(--error-wash);
    color: var(--error);
  }
</style>
