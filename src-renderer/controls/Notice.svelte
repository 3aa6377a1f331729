<script lang="ts">
  const { tone, text }: { tone: 'note' | 'warning' | 'error'; text: string } = $props();
</script>

<p class={tone} role={tone === 'error' ? 'alert' : undefined}>{text}</p>

<style>
  p {
    overflow-wrap: anywhere;
    white-space: pre-line;
  }

  .note {
    color: var(--text-soft);
  }

  .warning,
  .error {
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
  }

  .warning {
    background: var(--warning-wash);
    color: var(--warning);
  }

  .error {
    background: var(--error-wash);
    color: var(--error);
  }
</style>
