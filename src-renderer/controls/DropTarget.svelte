<!-- Takes a file dropped anywhere on the window. It listens first, or the editor would paste the file's bytes. -->
<script lang="ts">
  const { onfile }: { onfile: (file: File) => void } = $props();
  let hovering = $state(false);

  function claim(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    hovering = event.type === 'dragover';
    const file = event.dataTransfer.files.item(0);
    if (event.type === 'drop' && file) onfile(file);
  }
</script>

<svelte:window ondragovercapture={claim} ondragleavecapture={claim} ondropcapture={claim} />

{#if hovering}<div><p class="card">Drop a study or a model to open it</p></div>{/if}

<style>
  div {
    position: fixed;
    z-index: 10;
    display: grid;
    place-content: center;
    inset: var(--space-2);
    border: 2px dashed var(--accent);
    border-radius: var(--radius-large);
    pointer-events: none;
  }

  p {
    box-shadow: var(--shadow);
    font-size: var(--size-headline);
  }
</style>
