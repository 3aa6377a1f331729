<script lang="ts">
  import type { Parameter } from '../../app/model/model';
  import TextBox from '../controls/TextBox.svelte';
  import { numberText, readNumber } from '../state/setting-text';

  interface Props {
    parameters: readonly Parameter[];
    text: string;
    onvalue: (name: string, value: number) => void;
  }

  const { parameters, text, onvalue }: Props = $props();

  function change(name: string, typed: string): void {
    const value = readNumber(typed);
    if (value !== null) onvalue(name, value);
  }
</script>

<ul>
  {#each parameters as { name, value, derived, definition } (name)}
    <li>
      <label title={derived ? `${name} follows ${text.slice(definition.from, definition.to)}` : undefined}>
        <span>{name}</span>
        <TextBox
          text={numberText(derived ? Number(value.toPrecision(8)) : value)}
          disabled={derived}
          accepts={(typed) => readNumber(typed) !== null}
          ontext={(typed) => change(name, typed)}
        />
      </label>
    </li>
  {/each}
</ul>

<style>
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(150px, 1fr));
    gap: var(--space-2) var(--space-3);
  }

  label {
    display: grid;
    grid-template-columns: minmax(3em, auto) minmax(5em, 1fr);
    align-items: center;
    gap: var(--space-2);
  }

  span {
    overflow-wrap: anywhere;
    font-family: var(--font-code);
    text-align: right;
  }

  label :global(input:disabled) {
    border-color: transparent;
    background: var(--ground);
  }
</style>
