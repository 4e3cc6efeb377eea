import { readFileSync } from 'node:fs';
import { SMALL_RESERVATIONS_FLAG } from '../engine/wasm/memory.ts';
import { EXIT } from './command.ts';

function isLimited(): boolean {
  try {
    return /^Max address space\s+\d/m.test(readFileSync('/proc/self/limits', 'utf8'));
  } catch {
    return false;
  }
}

/** Under `ulimit -v` there is no room for the 10 GB of addresses that Node sets aside for each WebAssembly memory. */
export function needsRestart(): boolean {
  const given = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  return !given.includes(SMALL_RESERVATIONS_FLAG) && isLimited();
}

/** Runs the same command in a Node that sets aside less, and gives its exit status. */
export async function restart(): Promise<number> {
  const { spawn } = await import('node:child_process');
  const args = [...process.execArgv, SMALL_RESERVATIONS_FLAG, ...process.argv.slice(1)];
  const child = spawn(process.execPath, args, { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  return new Promise((resolve, reject) => {
    child.once('error', reject);
    child.once('exit', (status, signal) =>
      resolve(status ?? (signal === 'SIGINT' ? EXIT.interrupted : EXIT.defect)),
    );
  });
}
