// Loaded before the command line, to print the process's peak memory in kB as it ends.
function peak() {
  // On Linux, maxRSS starts from that of the parent.
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS;
  return /VmHWM:\s*(\d+)/.exec(require('node:fs').readFileSync('/proc/self/status', 'utf8'))[1];
}

if (require('node:worker_threads').isMainThread) process.on('exit', () => console.error(peak()));
