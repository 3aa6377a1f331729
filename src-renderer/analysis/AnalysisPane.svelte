<script lang="ts">
  import { ANALYSES } from '../../app/analyses/catalogue';
  import Notice from '../controls/Notice.svelte';
  import ResultView from '../result/ResultView.svelte';
  import type { Workspace } from '../state/workspace.svelte';
  import AnalysisActions from './AnalysisActions.svelte';
  import AnalysisTabs from './AnalysisTabs.svelte';
  import RunControls from './RunControls.svelte';
  import SettingsForm from './SettingsForm.svelte';

  const { workspace }: { workspace: Workspace } = $props();
  const analysis = $derived(workspace.analysis);
</script>

<section aria-label="Analyses">
  <div class="top">
    <div class="bar">
      <AnalysisTabs {workspace} />
    </div>
    <div class="bar">
      <AnalysisActions {workspace} />
      {#if analysis}<RunControls {workspace} {analysis} />{/if}
    </div>
  </div>
  {#if analysis}
    {@const definition = ANALYSES.get(analysis.kind)}
    {@const result = workspace.runs.of(analysis.id)?.result ?? analysis.result}
    {@const hindrance = workspace.obstacle(analysis) ?? workspace.refusal(analysis)}
    {#key analysis.id}
      <div class="panel" role="tabpanel" aria-label={analysis.title}>
        <SettingsForm
          fields={definition?.fields ?? {}}
          settings={analysis.settings}
          parameters={workspace.checked.parameters}
          onvalue={(key, value) => workspace.setSetting(key, value)}
        />
        {#if hindrance}<Notice tone="error" text={hindrance} />{/if}
        {#if result}
          <ResultView
            {result}
            outdated={workspace.isOutdated(analysis, result)}
            running={workspace.runs.of(analysis.id) !== undefined}
            onaccept={(offer) => workspace.accept(offer)}
            onpick={(x, y) => workspace.pick(result, x, y)}
          />
        {:else}
          <div class="empty">
            <h2>{analysis.title}</h2>
            <p>{definition?.summary}</p>
            <p class="soft">{workspace.runs.of(analysis.id) ? 'Computing…' : 'Press Run to compute it.'}</p>
          </div>
        {/if}
      </div>
    {/key}
  {:else}
    <div class="panel"><p class="empty soft">This model has no analyses. Add one to begin.</p></div>
  {/if}
</section>

<style>
  section {
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  }

  .top {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-1);
    padding: var(--space-1) var(--space-4) var(--space-2);
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }

  .bar {
    display: flex;
    flex-wrap: wrap;
    justify-content: space-between;
    gap: var(--space-1) var(--space-4);
  }

  .panel {
    display: flex;
    flex-direction: column;
    gap: var(--space-3);
    overflow-y: auto;
    padding: var(--space-3) var(--space-4);
  }

  .empty {
    display: grid;
    flex: 1;
    place-content: center;
    gap: var(--space-1);
    padding: var(--space-5);
    border: 1px dashed var(--line-strong);
    border-radius: var(--radius);
    text-align: center;
  }

  h2 {
    font-size: var(--size-headline);
  }
</style>
