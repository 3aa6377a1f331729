// Loaded before the command line, to print the process's peak memory in kB as it ends.
import { readFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

function peak() {
  // On Linux, maxRSS starts from that of the parent.
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS;
  return /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1];
}

if (isMainThread) process.on('exit', () => console.error(peak()));
