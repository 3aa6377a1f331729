<script lang="ts">
  import type { StudyAnalysis } from '../../app/study/study';
  import type { Workspace } from '../state/workspace.svelte';

  const { workspace, analysis }: { workspace: Workspace; analysis: StudyAnalysis } = $props();
  const run = $derived(workspace.runs.of(analysis.id));
</script>

<div>
  {#if run}
    <progress aria-label="Progress" value={run.fraction}></progress>
    <span class="soft">{Math.floor(100 * run.fraction)}%</span>
  {:else if analysis.result}
    <span class="soft" title="How long the last run took">{analysis.result.seconds.toFixed(2)} s</span>
  {/if}
  <button
    title="Run every analysis of this model that has no current result"
    disabled={workspace.runningAll || workspace.pending.length === 0}
    onclick={() => workspace.perform('run-all')}
  >
    Run all
  </button>
  <button disabled={run ? run.cancelling : !workspace.runningAll} onclick={() => workspace.perform('cancel')}>
    Cancel
  </button>
  <button
    class="primary"
    disabled={!!run || workspace.obstacle(analysis) !== null}
    onclick={() => workspace.perform('run')}
  >
    Run
  </button>
</div>

<style>
  div {
    display: flex;
    align-items: center;
    gap: var(--space-2);
  }

  span {
    min-width: 2.6em;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  button {
    width: 76px;
  }

  progress {
    overflow: hidden;
    width: 10vw;
    height: 6px;
    border-radius: var(--radius);
    appearance: none;
  }

  progress::-webkit-progress-bar {
    background: var(--line);
  }

  progress::-webkit-progress-value {
    background: var(--accent);
  }
</style>
