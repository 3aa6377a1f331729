import { contextBridge, ipcRenderer } from 'electron';
import type { Bridge, Events, Requests } from '../app/bridge';

function request<Name extends keyof Requests>(name: Name): Bridge[Name] {
  return ((...args: unknown[]) => ipcRenderer.invoke(name, ...args)) as Bridge[Name];
}

function subscription<Name extends keyof Events>(name: Name): (listener: (payload: Events[Name]) => void) => void {
  // The event itself stays here: it would hand ipcRenderer to the page.
  return (listener) => void ipcRenderer.on(name, (_event, payload: Events[Name]) => listener(payload));
}

const bridge: Bridge = {
  openAtStart: request('openAtStart'),
  open: request('open'),
  save: request('save'),
  askAboutUnsaved: request('askAboutUnsaved'),
  setUnsaved: request('setUnsaved'),
  close: request('close'),
  run: request('run'),
  cancel: request('cancel'),
  onCommand: subscription('command'),
  onProgress: subscription('progress'),
};

contextBridge.exposeInMainWorld('delaylab', bridge);
