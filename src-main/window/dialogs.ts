import { dialog, type BrowserWindow } from 'electron';
import { MODEL_EXTENSION, STUDY_EXTENSION, type FileChooser } from '../files/current-file';

export function fileChooser(window: BrowserWindow): FileChooser {
  return {
    async toOpen() {
      const filters = [{ name: 'Studies and models', extensions: [STUDY_EXTENSION, MODEL_EXTENSION] }];
      const { canceled, filePaths } = await dialog.showOpenDialog(window, { filters, properties: ['openFile'] });
      return canceled ? null : filePaths[0];
    },
    async toSave(defaultPath) {
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        defaultPath,
        filters: [{ name: 'DelayLab study', extensions: [STUDY_EXTENSION] }],
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      return canceled || !filePath ? null : filePath;
    },
    async mayReplace(name) {
      const message = `“${name}” already exists. Replace it?`;
      const buttons = ['Replace', 'Cancel'];
      const { response } = await dialog.showMessageBox(window, {
        type: 'warning',
        message,
        buttons,
        defaultId: 1,
        cancelId: 1,
      });
      return response === 0;
    },
  };
}

export async function askAboutUnsaved(window: BrowserWindow, title: string): Promise<'save' | 'discard' | 'cancel'> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: `Save the changes to “${title}”?`,
    detail: 'Edits and results that are not saved will be lost. Anything still running will be stopped.',
    buttons: ['Save', 'Don’t Save', 'Cancel'],
    defaultId: 0,
    cancelId: 2,
    noLink: true,
  });
  return (['save', 'discard', 'cancel'] as const)[response];
}
