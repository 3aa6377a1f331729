<script lang="ts">
  import { ANALYSES } from '../../app/analyses/catalogue';

  const { onadd }: { onadd: (kind: string) => void } = $props();
  let open = $state(false);
  let host: HTMLElement;
  let opener: HTMLElement;

  function close(): void {
    open = false;
    opener.focus();
  }

  function choose(kind: string): void {
    close();
    onadd(kind);
  }

  function leave({ target }: Event): void {
    if (target instanceof Node && !host.contains(target)) open = false;
  }
</script>

<svelte:window onpointerdown={leave} onfocusin={leave} onkeydown={({ key }) => open && key === 'Escape' && close()} />

<div bind:this={host}>
  <button bind:this={opener} aria-expanded={open} onclick={() => (open = !open)}>Add analysis…</button>
  {#if open}
    <ul aria-label="Kinds of analysis">
      {#each ANALYSES as [kind, { title, summary }] (kind)}
        <li>
          <button class="quiet" onclick={() => choose(kind)}>
            <strong>{title}</strong>
            <span class="soft">{summary}</span>
          </button>
        </li>
      {/each}
    </ul>
  {/if}
</div>

<style>
  div {
    position: relative;
  }

  ul {
    position: absolute;
    z-index: 1;
    overflow-y: auto;
    width: 500px;
    max-height: 60vh;
    margin-top: var(--space-1);
    padding: var(--space-1);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
    box-shadow: var(--shadow);
  }

  li button {
    display: grid;
    justify-content: start;
    width: 100%;
    height: auto;
    padding: var(--space-1) var(--space-3);
    text-align: left;
    white-space: normal;
  }
</style>
