<script lang="ts">
  import type { Workspace } from '../state/workspace.svelte';
  import AddAnalysis from './AddAnalysis.svelte';

  const { workspace }: { workspace: Workspace } = $props();
  const { analyses, analysis } = $derived(workspace);
</script>

<div>
  <AddAnalysis onadd={(kind) => analyses.add(kind)} />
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
</style>
