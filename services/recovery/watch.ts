import { setTimeout as sleep } from 'node:timers/promises';
import type { Dependencies } from '../dependencies.js';
import { BEAT_EVERY_MS } from './pulse.js';
import { rescueCalls } from './rescue.js';

/**
 * What every process does for live calls, its own or not: it shows that it is alive, keeps the
 * numbers at hand, and moves calls that have lost their stream. None of it may need Temporal.
 * Returns the function that stops it.
 */
export async function keepWatch(deps: Dependencies): Promise<() => Promise<void>> {
  const stopping = new AbortController();
  const { signal } = stopping;
  const repeat = async (what: string, duty: () => Promise<void>): Promise<void> => {
    let failing = false;
    while (await sleep(BEAT_EVERY_MS, true, { signal }).catch(() => false)) {
      try {
        await duty();
        failing = false;
      } catch (error) {
        if (!failing) deps.log.warn({ err: error }, `Cannot ${what}`);
        failing = true;
      }
    }
  };

  await Promise.all([deps.pulse.beat(), deps.lastKnown.refresh()]);
  const duties = [
    repeat('show that this process is alive', async () => {
      await deps.pulse.beat();
      deps.lastKnown.noteAnswer();
    }),
    repeat('read the numbers', () => deps.lastKnown.refresh()),
    repeat('look for calls that have lost their stream', () => rescueCalls(deps)),
  ];
  return async () => {
    stopping.abort();
    await Promise.all(duties);
  };
}
