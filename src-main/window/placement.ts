import type { Rectangle } from 'electron';
import type { Place } from '../profile/preferences';

export const SMALLEST = { width: 900, height: 560 };
const USUAL = { width: 1280, height: 800 };

function overlap(a: Rectangle, b: Rectangle): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(0, width) * Math.max(0, height);
}

/**
 * Where the window was, as nearly as fits: the screen that it was on may be smaller now, or gone.
 * @param screens the usable area of each, the main one first.
 */
export function placeOn(screens: readonly Rectangle[], former: Place | null): Rectangle {
  const area = screens.reduce((best, each) => (former && overlap(each, former) > overlap(best, former) ? each : best));
  const width = Math.max(SMALLEST.width, Math.min((former ?? USUAL).width, area.width));
  const height = Math.max(SMALLEST.height, Math.min((former ?? USUAL).height, area.height));
  const inSight = former && overlap(area, former) > 0 ? former : null;
  const start = (wanted: number | undefined, edge: number, room: number): number =>
    Math.max(edge, Math.min(wanted ?? edge + Math.round(room / 2), edge + room));
  return {
    x: start(inSight?.x, area.x, area.width - width),
    y: start(inSight?.y, area.y, area.height - height),
    width,
    height,
  };
}
