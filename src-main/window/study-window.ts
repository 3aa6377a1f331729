import { BrowserWindow, ipcMain, Menu, type IpcMainInvokeEvent } from 'electron';
import type { Job, Result } from '../../app/analyses/result';
import type { Events } from '../../app/bridge';
import { CurrentFile } from '../files/current-file';
import type { JobRunner } from '../jobs/runner';
import { askAboutUnsaved, fileChooser } from './dialogs';
import { buildMenu } from './menu';
import { PAGE_URL } from './page';
import { answer, REQUEST_NAMES, type Handlers } from './requests';

/** The application's one window, and the main process's side of the bridge to it. */
export class StudyWindow {
  private readonly window: BrowserWindow;
  private readonly runs = new Map<number, AbortController>();
  private unsaved = false;

  constructor(
    preload: string,
    private readonly runner: JobRunner,
  ) {
    this.window = new BrowserWindow({
      title: 'DelayLab',
      width: 1280,
      height: 800,
      minWidth: 900,
      minHeight: 560,
      show: false,
      webPreferences: { preload, sandbox: true, contextIsolation: true, nodeIntegration: false, spellcheck: false },
    });
    const { webContents } = this.window;
    webContents.on('will-navigate', (event) => event.preventDefault());
    webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
    // A page that has crashed cannot answer, and must not keep the window open for ever.
    webContents.on('render-process-gone', () => (this.unsaved = false));

    this.window.once('ready-to-show', () => this.window.show());
    this.window.on('close', (event) => {
      if (!this.unsaved) return;
      event.preventDefault();
      this.send('command', 'close');
    });
    this.window.on('closed', () => this.runs.forEach((run) => run.abort()));
  }

  show(file: string | undefined): Promise<void> {
    const handlers = this.handlers(file);
    for (const name of REQUEST_NAMES) {
      ipcMain.handle(name, (event, ...args: unknown[]) => {
        if (!this.isOurPage(event)) throw new Error('Only DelayLab’s own page may send requests.');
        return answer(handlers, name, args);
      });
    }
    Menu.setApplicationMenu(buildMenu((command) => this.send('command', command)));
    return this.window.loadURL(PAGE_URL);
  }

  private isOurPage({ sender, senderFrame }: IpcMainInvokeEvent): boolean {
    if (this.window.isDestroyed() || sender !== this.window.webContents) return false;
    return senderFrame?.parent === null && senderFrame.url === PAGE_URL;
  }

  private handlers(fileAtStart: string | undefined): Handlers {
    const file = new CurrentFile(fileChooser(this.window));
    return {
      openAtStart: () => (fileAtStart === undefined ? null : file.open(fileAtStart)),
      open: () => file.open(),
      save: (study, where) => file.save(study, where),
      askAboutUnsaved: (title) => askAboutUnsaved(this.window, title),
      setUnsaved: (unsaved) => {
        this.unsaved = unsaved;
        this.window.setDocumentEdited(unsaved);
      },
      close: () => this.window.destroy(),
      run: (ticket, job, previous) => this.run(ticket, job, previous),
      cancel: (ticket) => this.runs.get(ticket)?.abort(),
    };
  }

  private async run(ticket: number, job: Job, previous: Result | undefined): Promise<Result> {
    if (this.runs.has(ticket)) throw new Error(`Run ${ticket} is already under way.`);
    const controller = new AbortController();
    this.runs.set(ticket, controller);
    try {
      return await this.runner.run(job, {
        previous,
        signal: controller.signal,
        onProgress: (progress) => this.send('progress', { ticket, progress }),
      });
    } finally {
      this.runs.delete(ticket);
    }
  }

  private send<Name extends keyof Events>(name: Name, payload: Events[Name]): void {
    if (!this.window.isDestroyed()) this.window.webContents.send(name, payload);
  }
}
