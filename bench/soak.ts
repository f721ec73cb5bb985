import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { messageOf } from '../domain/errors.js';
import type { Business } from './business.js';
import { Cluster } from './cluster.js';
import { percentile, type Figure } from './figure.js';
import { readMetrics } from './metrics.js';
import { alwaysAnswer, COMPLETE, sendSms, waitUntil } from './planner-script.js';
import { benchSettings } from './settings.js';
import { shortCall } from './short-call.js';
import { until, type BenchStack } from './stack.js';

const CALLERS = 4;
const PLANS = 3;
const SEARCH_EVERY_MS = 500;
const SAMPLE_EVERY_MS = 5000;
const ANSWER = 'Tuesday at three works';
const resultsSchema = z.object({ results: z.array(z.unknown()).min(1) });

export async function soak(newStack: () => BenchStack): Promise<Figure[]> {
  const cluster = await Cluster.start(newStack());
  const [worker, business] = await Promise.all([cluster.startWorker(), cluster.newBusiness()]);
  alwaysAnswer(cluster.sandbox, ANSWER, [COMPLETE]);
  alwaysAnswer(cluster.sandbox, '', [sendSms('Shall we find you a new time?'), waitUntil()]);
  const templateId = await business.addTemplate();
  const call = async (): Promise<void> => {
    const { processing_status: status } = await shortCall(cluster.sandbox, business);
    if (status !== 'done') throw new Error(`A call's processing is ${status}`);
  };
  await call();

  const endsAtMs = Date.now() + benchSettings.BENCH_SOAK_MINUTES * 60_000;
  let failures = 0;
  const repeat = async (
    atOnce: number,
    work: (round: number) => Promise<unknown>,
  ): Promise<number> => {
    let done = 0;
    const loop = async (): Promise<void> => {
      while (Date.now() < endsAtMs) {
        await work(done).then(
          () => done++,
          (error: unknown) => {
            if (failures++ < 10) console.error(`  ${messageOf(error)}`);
            return sleep(1000);
          },
        );
      }
    };
    await Promise.all(Array.from({ length: atOnce }, loop));
    return done;
  };

  const processes = [
    { name: 'API and gateway', url: cluster.url, samples: [] as Sample[] },
    { name: 'Worker', url: worker.url, samples: [] as Sample[] },
  ];
  const [calls, plans, searches] = await Promise.all([
    repeat(CALLERS, call),
    repeat(PLANS, () => followPlan(cluster, business, templateId)),
    repeat(1, async (round) => {
      await sleep(SEARCH_EVERY_MS);
      const mode = round % 2 === 0 ? 'keyword' : 'semantic';
      await business.api.get(`/api/memory/search?query=messages&mode=${mode}`, resultsSchema);
    }),
    repeat(1, async () => {
      await sleep(SAMPLE_EVERY_MS);
      for (const { url, samples } of processes) samples.push(await sample(url));
    }),
  ]);

  const waiting = async (): Promise<number> =>
    (await readMetrics(cluster.url))('ringback_outbox_messages');
  const isEmpty = async (): Promise<boolean> => (await waiting()) === 0;
  await until('the outbox', isEmpty, { everyMs: 500, timeoutMs: 10_000 }).catch(() => undefined);
  return [
    { label: 'Calls', value: calls, unit: 'count' },
    { label: 'Plans', value: plans, unit: 'count' },
    { label: 'Searches', value: searches, unit: 'count' },
    { label: 'Failures', value: failures, unit: 'count', atMost: 0 },
    { label: 'Messages left in the outbox', value: await waiting(), unit: 'count', atMost: 0 },
    ...processes.flatMap(({ name, samples }) => growthOf(name, samples)),
  ];
}

async function followPlan(cluster: Cluster, business: Business, templateId: string): Promise<void> {
  const contact = await business.addContact();
  const planId = await business.launch(templateId, contact);
  await business.planWhen(planId, 'StandBy');
  await cluster.sandbox.twilio.text({ from: contact.number, to: business.number, body: ANSWER });
  // The plan waits this long for a second text.
  await sleep(5000);
  await business.planWhen(planId, 'Completed');
}

interface Sample {
  residentMb: number;
  heapMb: number;
}

async function sample(url: string): Promise<Sample> {
  const read = await readMetrics(url);
  return {
    residentMb: read('process_resident_memory_bytes') / 1e6,
    heapMb: read('nodejs_heap_size_used_bytes') / 1e6,
  };
}

/** The last third over the second: in the first, caches fill. A heap is at its least after a collection. */
function growthOf(name: string, samples: Sample[]): Figure[] {
  const third = (index: number, field: keyof Sample, percent: number): number => {
    const part = samples.slice((index * samples.length) / 3, ((index + 1) * samples.length) / 3);
    return percentile(
      part.map((each) => each[field]),
      percent,
    );
  };
  const growth = (field: keyof Sample, percent: number): number =>
    third(2, field, percent) / third(1, field, percent);
  return [
    { label: `${name}: resident at the end`, value: third(2, 'residentMb', 50), unit: 'MB' },
    { label: `${name}: resident, growth`, value: growth('residentMb', 50), unit: 'x', atMost: 1.1 },
    { label: `${name}: least heap, growth`, value: growth('heapMb', 0), unit: 'x', atMost: 1.1 },
  ];
}
