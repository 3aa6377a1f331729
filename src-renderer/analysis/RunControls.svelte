<script lang="ts">
  import type { Run } from '../state/runs.svelte';

  interface Props {
    run: Run | undefined;
    /** How long the last run took. */
    seconds: number | undefined;
    runnable: boolean;
    /** Whether a run would go on from where the last was stopped. */
    resumes: boolean;
    oncommand: (command: 'run' | 'cancel') => void;
  }

  const { run, seconds, runnable, resumes, oncommand }: Props = $props();
</script>

<div>
  {#if run}
    <progress aria-label="Progress" value={run.fraction}></progress>
  {:else}
    <span class="soft" title="How long the last run took">
      {seconds === undefined ? '' : `${seconds.toFixed(2)} s`}
    </span>
  {/if}
  <button disabled={!run || run.cancelling} onclick={() => oncommand('cancel')}>Cancel</button>
  <button class="primary" disabled={!!run || !runnable} onclick={() => oncommand('run')}>
    {resumes ? 'Resume' : 'Run'}
  </button>
</div>

<style>
  div {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    margin-left: auto;
  }

  span {
    min-width: 64px;
    text-align: right;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  button {
    min-width: 76px;
  }

  progress {
    overflow: hidden;
    width: 64px;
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
