<script lang="ts">
  import { range } from 'd3-array';
  import { densityScale } from '../../app/figure/raster';
  import { ground } from './ground';

  const { colour }: { colour: number } = $props();
  const { pixels, height } = $derived(densityScale(colour, ground()));
  const stops = $derived(
    range(0, 4 * height, 4).map((i) => `rgb(${pixels.subarray(i, i + 3).join(' ')} / ${pixels[i + 3] / 255})`),
  );
</script>

<p class="soft" title="1 is the density of the most crowded parts in view">
  Relative density: 0
  <span role="img" aria-label="Colour bar" style:background="linear-gradient(to left, {stops.join()})"></span>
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
