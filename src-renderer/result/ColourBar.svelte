<script lang="ts">
  import { densityColours } from '../../app/figure/raster';

  const { colour }: { colour: number } = $props();
</script>

<p class="soft" title="1 is the density of the most crowded parts in view">
  Relative density: 0
  <span role="img" aria-label="Colour bar" style:background="linear-gradient(to right, {densityColours(colour).join()})"
  ></span>
  1
</p>

<style>
  p {
    display: flex;
    align-items: center;
    gap: var(--space-1);
    font-size: var(--size-small);
  }

  span {
    width: 96px;
    height: 9px;
    outline: 1px solid var(--line-strong);
  }
</style>
