<script lang="ts">
  import AnalysisPane from './analysis/AnalysisPane.svelte';
  import Notice from './controls/Notice.svelte';
  import ModelPane from './model/ModelPane.svelte';
  import type { Workspace } from './state/workspace.svelte';
  import StudyBar from './StudyBar.svelte';

  const { workspace }: { workspace: Workspace } = $props();
  const unsaved = $derived(workspace.unsaved);
  const name = $derived(workspace.document.fileName ?? workspace.document.study.title);

  $effect(() => void window.delaylab.setUnsaved(unsaved));
</script>

<svelte:head><title>{workspace.document.edited ? '• ' : ''}{name} – DelayLab</title></svelte:head>

<div class="window">
  <StudyBar {workspace} />
  {#if workspace.failure}
    <div class="failure">
      <Notice tone="error" text={workspace.failure} />
      <button onclick={() => (workspace.failure = null)}>Dismiss</button>
    </div>
  {/if}
  {#key workspace.document}
    <main>
      <ModelPane {workspace} />
      <AnalysisPane {workspace} />
    </main>
  {/key}
</div>

<style>
  .window {
    display: flex;
    flex-direction: column;
    height: 100vh;
  }

  .failure {
    display: grid;
    grid-template-columns: 1fr auto;
    align-items: center;
    padding: var(--space-1) var(--space-4) var(--space-1) var(--space-1);
    border-bottom: 1px solid var(--line);
    background: var(--error-wash);
  }

  main {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / clamp(340px, 35%, 620px) minmax(0, 1fr);
    min-height: 0;
  }
</style>
