/** The entry point of a worker thread. */
import { worker, workerEmit } from 'workerpool';
import { runPart, type PartOutcome, type PartRequest } from './run-part';

worker({ runPart: (request: PartRequest): PartOutcome => runPart(request, workerEmit) });
