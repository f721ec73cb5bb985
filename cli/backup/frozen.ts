import { spawn } from 'node:child_process';
import { once } from 'node:events';

// A shell holds the freeze, and lifts it when its input closes: also if this process is killed.
const HOLD = 'kill -STOP "$0" && echo frozen && read -r _; kill -CONT "$0"';

/** Runs `work` while a process stands still. */
export async function whileFrozen<T>(pid: number, work: () => Promise<T>): Promise<T> {
  const holder = spawn('/bin/sh', ['-c', HOLD, String(pid)], {
    detached: true,
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  holder.stdin.on('error', () => undefined);
  const lifted = once(holder, 'close');
  try {
    const isFrozen = await Promise.race([
      once(holder.stdout, 'data').then(() => true),
      lifted.then(() => false),
    ]);
    if (!isFrozen) throw new Error(`Process ${pid} cannot be paused by this user`);
    return await work();
  } finally {
    holder.stdin.end();
    await lifted;
  }
}
