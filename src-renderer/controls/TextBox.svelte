<!-- Reports every keystroke, and shows what was typed, not the tidied value, until the focus leaves. -->
<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';

  interface Props extends HTMLInputAttributes {
    text: string;
    accepts: (text: string) => boolean;
    ontext: (text: string) => void;
  }

  const { text, accepts, ontext, ...attributes }: Props = $props();
  /** What was typed, and the text that it became. Any other text comes from elsewhere, such as an undo. */
  let typing = $state.raw<{ typed: string; became: string } | null>(null);
  const shown = $derived(typing?.became === text ? typing.typed : text);

  function report(typed: string): void {
    ontext(typed);
    typing = { typed, became: text };
  }
</script>

<input
  {...attributes}
  value={shown}
  aria-invalid={!accepts(shown)}
  oninput={(event) => report(event.currentTarget.value)}
  onblur={() => (typing = null)}
/>
