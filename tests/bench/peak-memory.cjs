// Loaded before the command line, to print the process's peak memory in kB as it ends.
if (require('node:worker_threads').isMainThread)
  process.on('exit', () => console.error(process.resourceUsage().maxRSS));
