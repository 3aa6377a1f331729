<script lang="ts">
  import Notice from './Notice.svelte';

  const { tone, text, ondismiss }: { tone: 'warning' | 'error'; text: string; ondismiss: () => void } = $props();
</script>

<div class={tone}>
  <Notice {tone} {text} />
  <button onclick={ondismiss}>Dismiss</button>
</div>

<style>
  div {
    display: grid;
    flex: none;
    grid-template-columns: 1fr auto;
    align-items: start;
    overflow-y: auto;
    max-height: 25vh;
    padding: var(--space-1) var(--space-4) var(--space-1) var(--space-1);
    border-bottom: 1px solid var(--line);
    background: var(--warning-wash);
  }

  .error {
    background: var(--error-wash);
  }
</style>
