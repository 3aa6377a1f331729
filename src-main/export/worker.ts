import { join } from 'node:path';
import { Transfer, worker } from 'workerpool';
import type { ExportRequest } from '../../app/export/request';
import { render } from './render';

const ASSETS = { font: join(__dirname, 'DejaVuSans.ttf'), rasteriser: join(__dirname, 'resvg.wasm') };

worker({
  async render(request: ExportRequest): Promise<InstanceType<typeof Transfer>> {
    const exported = await render(request, ASSETS);
    return new Transfer(exported, [exported.bytes.buffer as ArrayBuffer]);
  },
});
