import { availableParallelism, cpus } from 'node:os';

const MAX_THREADS = 4;
/** The system counts idle time in steps of 10 ms, so a shorter look says little. */
const MIN_LOOK_MS = 100;

/**
 * Gives a function that says how many cores others have left free since it was last called.
 * Whisper's threads spin while they wait for each other, so one too many is far slower than one too few.
 */
export function watchFreeCores(): () => number {
  let last = look();
  let free = 1;
  return () => {
    const now = look();
    if (now.atMs - last.atMs >= MIN_LOOK_MS) {
      free = (now.freeMs - last.freeMs) / (now.atMs - last.atMs);
      last = now;
    }
    return Math.max(1, Math.min(Math.floor(free + 0.4), availableParallelism(), MAX_THREADS));
  };
}

function look(): { atMs: number; freeMs: number } {
  const { user, system } = process.cpuUsage();
  const idleMs = cpus().reduce((sum, { times }) => sum + times.idle, 0);
  return { atMs: performance.now(), freeMs: idleMs + (user + system) / 1000 };
}
