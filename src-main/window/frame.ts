import { BrowserWindow, screen } from 'electron';
import type { Preferences } from '../profile/preferences';
import { placeOn, SMALLEST } from './placement';

/** In milliseconds: how long the window must rest before its place is stored. */
const REST = 500;

/** An empty window, where the last one was, that can show our page and nothing else. */
export function openFrame(preload: string, preferences: Preferences): BrowserWindow {
  const former = preferences.values.window;
  const screens = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()].map(({ workArea }) => workArea);
  const window = new BrowserWindow({
    title: 'DelayLab',
    ...placeOn(screens, former),
    minWidth: SMALLEST.width,
    minHeight: SMALLEST.height,
    show: false,
    webPreferences: { preload, sandbox: true, contextIsolation: true, nodeIntegration: false, spellcheck: false },
  });
  window.webContents.on('will-navigate', (event) => event.preventDefault());
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  // On Wayland a hidden window may never be `ready-to-show`: https://github.com/electron/electron/issues/48859
  window.webContents.once('did-finish-load', () => {
    if (former?.maximised) window.maximize();
    window.show();
  });
  rememberPlace(window, preferences);
  return window;
}

function rememberPlace(window: BrowserWindow, preferences: Preferences): void {
  let resting: NodeJS.Timeout | undefined;
  const store = (): void => {
    clearTimeout(resting);
    if (window.isDestroyed() || window.isMinimized()) return;
    const place = { ...window.getNormalBounds(), maximised: window.isMaximized() };
    preferences.update(() => ({ window: place }));
  };
  const storeSoon = (): void => {
    clearTimeout(resting);
    resting = setTimeout(store, REST);
  };
  window.on('resize', storeSoon).on('move', storeSoon).on('close', store);
}
