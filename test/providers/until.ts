import { setTimeout as sleep } from 'node:timers/promises';

export async function until(condition: () => boolean) {
  const deadline = performance.now() + 45_000;
  while (!condition()) {
    if (performance.now() > deadline) throw new Error(`Never came true: ${String(condition)}`);
    await sleep(10);
  }
}
