<script lang="ts">
  import type { Delivery } from './delivery.svelte';

  const { delivery }: { delivery: Delivery } = $props();
</script>

<span aria-live="polite" class:failed={delivery.outcome?.failed}>
  {delivery.busy ? 'Working…' : delivery.outcome?.text}
</span>

<style>
  span {
    color: var(--text-soft);
    font-size: var(--size-small);
    overflow-wrap: anywhere;
  }

  .failed {
    color: var(--error);
  }
</style>
