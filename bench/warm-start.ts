import { percentile, type Figure } from './figure.js';
import type { BenchStack } from './stack.js';

const STARTS = 3;

export async function warmStart(newStack: () => BenchStack): Promise<Figure[]> {
  const stack = newStack();
  const startAndStop = async (): Promise<number> => {
    const startedAtMs = performance.now();
    const server = await stack.start();
    const seconds = (performance.now() - startedAtMs) / 1000;
    await server.process.stop();
    return seconds;
  };
  const first = await startAndStop();
  const later: number[] = [];
  while (later.length < STARTS) later.push(await startAndStop());
  return [
    { label: 'First start, on an empty data folder', value: first, unit: 's' },
    {
      label: `Warm start, slowest of ${STARTS}`,
      value: percentile(later, 100),
      unit: 's',
      atMost: 10,
    },
  ];
}
