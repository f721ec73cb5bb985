import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

/** In a process of its own, since starting `ps` from this one would delay the calls that it plays. */
const SAMPLER = 'while ps -A -o pid=,ppid=,rss=; do echo; sleep 0.5; done';

/** The most memory that a process and all that it started held at once while `work` ran. */
export async function withPeakMemory<T>(
  pid: number,
  work: () => Promise<T>,
): Promise<{ result: T; peakMb: number }> {
  const sampler = spawn('nice', ['sh', '-c', SAMPLER], { stdio: ['ignore', 'pipe', 'ignore'] });
  let peakKb = Number.NaN;
  let rows: number[][] = [];
  const familyKb = (root: number): number =>
    rows.reduce(
      (sum, [id = 0, parent, kb = 0]) =>
        sum + (id === root ? kb : 0) + (parent === root ? familyKb(id) : 0),
      0,
    );
  createInterface(sampler.stdout).on('line', (line) => {
    if (line !== '') return void rows.push(line.trim().split(/\s+/).map(Number));
    peakKb = Math.max(peakKb || 0, familyKb(pid));
    rows = [];
  });
  try {
    return { result: await work(), peakMb: (peakKb * 1024) / 1e6 };
  } finally {
    sampler.kill();
  }
}
