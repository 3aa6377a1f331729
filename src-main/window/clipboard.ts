import { clipboard, ClipboardItem, nativeImage, type NativeImage } from 'electron';
import { InputError } from '../../app/errors';
import type { Exported } from '../export/exporter';

/** Before Electron took up the web's clipboard interface. */
interface OlderClipboard {
  writeImage(image: NativeImage): void;
}

async function copyPng(bytes: Uint8Array): Promise<void> {
  if (!ClipboardItem) {
    return (clipboard as unknown as OlderClipboard).writeImage(nativeImage.createFromBuffer(Buffer.from(bytes)));
  }
  await clipboard.write([new ClipboardItem({ 'image/png': new Blob([bytes.slice()], { type: 'image/png' }) })]);
}

export async function copyToClipboard({ bytes, extension }: Exported): Promise<void> {
  if (extension === 'pdf') throw new InputError('A PDF cannot be copied. Save it, or copy the figure as an image.');
  await (extension === 'png' ? copyPng(bytes) : clipboard.writeText(new TextDecoder().decode(bytes)));
}
