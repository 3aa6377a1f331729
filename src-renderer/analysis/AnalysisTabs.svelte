<script lang="ts">
  import type { Standing } from '../state/standing';
  import type { Workspace } from '../state/workspace.svelte';

  const SIGNS: Record<Standing, string> = {
    'not run': '',
    running: '…',
    done: '✓',
    cancelled: '–',
    failed: '×',
    outdated: '!',
  };
  const { workspace }: { workspace: Workspace } = $props();
</script>

<div role="tablist" aria-label="Analyses">
  {#each workspace.model.analyses as analysis (analysis.id)}
    {@const standing = workspace.standing(analysis)}
    <button
      role="tab"
      title="{analysis.title}: {standing}"
      aria-selected={analysis.id === workspace.analysis?.id}
      onclick={() => (workspace.analysisId = analysis.id)}
    >
      <span class="sign {standing}" aria-hidden="true">{SIGNS[standing]}</span>
      <span class="title">{analysis.title}</span>
      <span class="spoken">{standing}</span>
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    overflow-y: auto;
    max-height: calc(3.5 * var(--control-height));
    margin-bottom: var(--space-1);
  }

  button {
    position: relative;
    display: flex;
    align-items: center;
    gap: var(--space-1);
    padding: 0 var(--space-2);
    border: none;
    border-radius: 0;
    color: var(--text-soft);
  }

  button[aria-selected='true'] {
    box-shadow: inset 0 -2px var(--accent);
    color: var(--accent-strong);
  }

  .title {
    overflow: hidden;
    max-width: 20em;
    text-overflow: ellipsis;
  }

  .spoken {
    position: absolute;
    overflow: hidden;
    width: 1px;
    opacity: 0;
  }

  .sign {
    width: 14px;
    height: 14px;
    border-radius: 50%;
    background: var(--grid);
    font-size: 10px;
    font-weight: 600;
    line-height: 14px;
  }

  .done {
    background: var(--accent-wash);
    color: var(--accent-strong);
  }

  .running {
    background: var(--accent);
    color: var(--on-accent);
  }

  .outdated,
  .cancelled {
    background: var(--warning-wash);
    color: var(--warning);
  }

  .failed {
    background: var(--error);
    color: var(--on-accent);
  }
</style>
