<!-- Reports every keystroke, and shows what was typed, not the tidied value, until the focus leaves. -->
<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';

  interface Props extends HTMLInputAttributes {
    text: string;
    accepts: (text: string) => boolean;
    ontext: (text: string) => void;
  }

  const { text, accepts, ontext, ...attributes }: Props = $props();
  let typed = $state<string | null>(null);
</script>

<input
  {...attributes}
  value={typed ?? text}
  aria-invalid={!accepts(typed ?? text)}
  oninput={(event) => ontext((typed = event.currentTarget.value))}
  onblur={() => (typed = null)}
/>
