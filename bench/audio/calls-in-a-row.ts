import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import type { RingbackProcess } from '../../cli/ringback-process.js';
import type { Figure } from '../figure.js';
import { until, type BenchStack } from '../stack.js';
import { setUp } from './audio-path.js';

const [FIRST_CALLS, ALL_CALLS] = [100, 1000];
/** Through a reply and into the caller's turn. */
const FRAMES_PER_CALL = 300;
/** Longer than any time-out that a finished call leaves to run down. */
const SETTLE_MS = 12_000;

const SOON = { everyMs: 1, timeoutMs: 10_000 };

const resourcesSchema = z.object({ heapKb: z.number(), sockets: z.number(), timers: z.number() });

/** Whether a gateway keeps anything of the calls that it has finished. */
export async function callsInARow(newStack: () => BenchStack): Promise<Figure[]> {
  const { stack, load, ringback } = await setUp(newStack);
  const probe = new URL('./resource-probe.js', import.meta.url).href;
  const gateway = await ringback.startGateway('openai', {
    NODE_OPTIONS: `--expose-gc --import ${probe}`,
  });

  const afterMoreCalls = async (calls: number): Promise<z.infer<typeof resourcesSchema>> => {
    for (let placed = 0; placed < calls; placed++) {
      const call = await load.connect(gateway.dial);
      await until('the greeting', () => call.wasAskedToGreet, SOON);
      for (let frame = 0; frame < FRAMES_PER_CALL; frame++) call.step();
      await until('the audio to cross', () => call.oldestWaitMs < 0, SOON);
      call.hangUp();
    }
    await sleep(SETTLE_MS);
    // Postgres's pool grows to its cap in bursts, and is no part of what calls leave behind.
    await stack.query(
      "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE state = 'idle'",
    );
    await sleep(SETTLE_MS / 3);
    return readResources(gateway.process);
  };
  const first = await afterMoreCalls(FIRST_CALLS);
  const last = await afterMoreCalls(ALL_CALLS - FIRST_CALLS);
  return [
    { label: `Heap after ${FIRST_CALLS} calls`, value: first.heapKb / 1024, unit: 'MB' },
    {
      label: 'Heap after 1,000 over that',
      value: last.heapKb / first.heapKb,
      unit: 'x',
      atMost: 1.05,
    },
    { label: `Sockets after ${FIRST_CALLS} calls`, value: first.sockets, unit: 'count' },
    { label: 'Sockets after 1,000', value: last.sockets, unit: 'count', atMost: first.sockets + 2 },
    { label: `Timers after ${FIRST_CALLS} calls`, value: first.timers, unit: 'count' },
    { label: 'Timers after 1,000', value: last.timers, unit: 'count', atMost: first.timers + 2 },
  ];
}

async function readResources(gateway: RingbackProcess): Promise<z.infer<typeof resourcesSchema>> {
  gateway.stdout = '';
  gateway.signal('SIGUSR2');
  const json = await until('the probe', () => /^resources (.*)\n/m.exec(gateway.stdout)?.[1]);
  return resourcesSchema.parse(JSON.parse(json));
}
