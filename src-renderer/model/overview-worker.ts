import { overviewOf } from '../../app/model/overview';
import { timed } from './timed';

addEventListener('message', ({ data, ports }: MessageEvent<string>) =>
  ports[0].postMessage(timed(() => overviewOf(data))),
);
