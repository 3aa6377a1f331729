import { Menu, type MenuItemConstructorOptions } from 'electron';
import type { Command } from '../../app/bridge';
import { EXAMPLES } from '../../app/examples/catalogue';

export function buildMenu(send: (command: Command) => void): Menu {
  const item = (id: Command, label: string, accelerator?: string): MenuItemConstructorOptions => ({
    id,
    label,
    accelerator,
    click: () => send(id),
  });
  const mac = process.platform === 'darwin';
  return Menu.buildFromTemplate([
    ...(mac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('new', '&New', 'CmdOrCtrl+N'),
        item('open', '&Open…', 'CmdOrCtrl+O'),
        { type: 'separator' },
        item('save', '&Save', 'CmdOrCtrl+S'),
        item('save-as', 'Save &As…', 'CmdOrCtrl+Shift+S'),
        { type: 'separator' },
        { role: mac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&Analysis',
      submenu: [
        item('run', '&Run', 'CmdOrCtrl+Enter'),
        item('run-all', 'Run &All', 'CmdOrCtrl+Shift+Enter'),
        item('cancel', '&Cancel', 'CmdOrCtrl+.'),
      ],
    },
    { label: 'E&xamples', submenu: EXAMPLES.map(({ id, title }) => item(`example:${id}`, title)) },
    {
      label: '&View',
      submenu: [
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { type: 'separator' },
        { role: 'togglefullscreen' },
      ],
    },
  ]);
}
