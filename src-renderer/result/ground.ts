import { MediaQuery } from 'svelte/reactivity';
import type { Ground } from '../../app/figure/palette';

const dark = new MediaQuery('(prefers-color-scheme: dark)');

/** An effect that reads this draws again when the theme changes. */
export function ground(): Ground {
  return dark.current ? 'dark' : 'light';
}
