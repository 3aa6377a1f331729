import { spawn, type SpawnOptions } from 'node:child_process';

/** Runs a program on this terminal, and resolves to its exit status. */
export function runProgram(program: string, args: readonly string[], options: SpawnOptions = {}): Promise<number> {
  return new Promise((resolve, reject) => {
    spawn(program, args, { stdio: 'inherit', ...options })
      .on('error', reject)
      .on('exit', (status) => resolve(status ?? 1));
  });
}
