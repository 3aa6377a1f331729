<script lang="ts">
  import katex from 'katex';

  const props: { latex: string } = $props();
  // Typesetting is slow, so it is repeated only when the text itself differs.
  const latex = $derived(props.latex);
  // Each thin space counts as an expansion. The LaTeX is ours, and defines no macros.
  const OPTIONS = { throwOnError: false, strict: false, maxExpand: Infinity };
</script>

<span {@attach (element) => katex.render(latex, element, OPTIONS)}></span>

<style>
  span {
    /* Keeps KaTeX's hidden MathML inside a scrolled area. */
    position: relative;
  }
</style>
