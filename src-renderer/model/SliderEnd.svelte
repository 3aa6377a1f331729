<!-- One end of a slider. It takes effect on Enter or on leaving, since half a number is seldom a sensible end. -->
<script lang="ts">
  import { numberText, readNumber } from '../state/setting-text';

  interface Props {
    label: string;
    value: number;
    /** What is wrong with this as the end, or null. */
    faultOf: (end: number) => string | null;
    onend: (end: number) => void;
    onfault: (fault: string | null) => void;
  }

  const { label, value, faultOf, onend, onfault }: Props = $props();
  let refused = $state(false);

  function commit(typed: string): void {
    const end = readNumber(typed);
    const fault = end === null ? 'Give a number.' : faultOf(end);
    refused = fault !== null;
    onfault(fault);
    if (end !== null && !refused) onend(end);
  }

  function restore(input: HTMLInputElement): void {
    input.value = numberText(value);
    refused = false;
    onfault(null);
  }
</script>

<input
  aria-label={label}
  title={label}
  aria-invalid={refused}
  value={numberText(value)}
  onchange={({ currentTarget }) => commit(currentTarget.value)}
  onblur={({ currentTarget }) => refused && restore(currentTarget)}
/>

<style>
  input {
    height: 24px;
    padding: 0;
    background: none;
    color: var(--text-soft);
    font-size: var(--size-small);
    text-align: center;
  }

  input:not(:hover, :focus) {
    border-color: transparent;
  }
</style>
