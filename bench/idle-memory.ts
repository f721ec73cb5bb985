import { setTimeout as sleep } from 'node:timers/promises';
import { percentile, type Figure } from './figure.js';
import { residentMbOf } from './process-usage.js';
import type { BenchStack } from './stack.js';

const IDLE_SECONDS = 10;

export async function idleMemory(newStack: () => BenchStack): Promise<Figure[]> {
  const { pid } = (await newStack().start()).process;
  const readingsMb: number[] = [];
  while (readingsMb.length < IDLE_SECONDS) {
    await sleep(1000);
    readingsMb.push(residentMbOf(pid));
  }
  const label = `Node process, highest in ${IDLE_SECONDS} idle seconds`;
  return [{ label, value: percentile(readingsMb, 100), unit: 'MB', atMost: 500 }];
}
