<!-- The right edge of a pane, which is dragged or moved with the arrow keys. It takes one pixel of its row. -->
<script lang="ts">
  interface Props {
    label: string;
    /** These three are widths of the pane, in pixels. */
    value: number;
    min: number;
    max: number;
    onchange: (width: number) => void;
    /** The user has let go. */
    oncommit: () => void;
  }

  const { label, value, min, max, onchange, oncommit }: Props = $props();
  const KEY_STEP = 16;
  /** While it is dragged, the pane's width less the pointer's position. */
  let offset = $state<number | null>(null);

  function resize(width: number): void {
    onchange(Math.round(Math.max(min, Math.min(max, width))));
  }

  function grab(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (event.button !== 0) return;
    event.preventDefault();
    event.currentTarget.setPointerCapture(event.pointerId);
    offset = value - event.clientX;
  }

  function release(): void {
    offset = null;
    oncommit();
  }

  function onkeydown(event: KeyboardEvent): void {
    const width = { ArrowLeft: value - KEY_STEP, ArrowRight: value + KEY_STEP, Home: min, End: max }[event.key];
    if (width === undefined) return;
    event.preventDefault();
    resize(width);
    oncommit();
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (a separator that has a value is a control) -->
<div
  role="separator"
  aria-orientation="vertical"
  aria-label={label}
  aria-valuenow={value}
  aria-valuemin={min}
  aria-valuemax={max}
  tabindex="0"
  class:held={offset !== null}
  onpointerdown={grab}
  onpointermove={({ clientX }) => offset !== null && resize(offset + clientX)}
  onlostpointercapture={release}
  {onkeydown}
></div>

<style>
  div {
    position: relative;
    z-index: 3;
    flex: none;
    width: 1px;
    outline: none;
    background: var(--line);
    cursor: col-resize;
    touch-action: none;
  }

  /* Wider to the pointer than to the eye. */
  div::after {
    position: absolute;
    inset: 0 -4px 0 -2px;
    content: '';
  }

  div:hover,
  div:focus-visible,
  .held {
    background: var(--accent);
    box-shadow: 0 0 0 1px var(--accent);
  }
</style>
