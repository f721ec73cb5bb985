import { setTimeout as sleep } from 'node:timers/promises';
import { Cluster, type ClusterWorker } from './cluster.js';
import { percentile, type Figure } from './figure.js';
import { readMetrics } from './metrics.js';
import { alwaysAnswer, waitUntil } from './planner-script.js';
import { benchSettings } from './settings.js';
import { until, type BenchStack } from './stack.js';

/** V8 hands memory back only once it has been idle for a while. */
const SETTLE_MS = 20_000;
const WINDOWS = 5;
const WINDOW_MS = 3000;
/** Two readings of one idle worker can differ by this much, in per cent of a core. */
const CPU_NOISE_PERCENT = 0.2;

export async function sleepingPlans(newStack: () => BenchStack): Promise<Figure[]> {
  const cluster = await Cluster.start(newStack());
  const [worker, business] = await Promise.all([cluster.startWorker(), cluster.newBusiness()]);
  alwaysAnswer(cluster.sandbox, '', [waitUntil()]);
  const templateId = await business.addTemplate();

  const measureAt = async (plans: number): Promise<IdleCost> => {
    const contacts = await business.addContacts(plans - (await business.countAsleep()));
    await business.launchMany(templateId, contacts);
    const areAsleep = async (): Promise<boolean> => (await business.countAsleep()) === plans;
    await until('the plans to fall asleep', areAsleep, {
      everyMs: 1000,
      timeoutMs: 60_000 + plans * 500,
    });
    return idleCost(worker);
  };
  const many = benchSettings.BENCH_SLEEPING_PLANS;
  const few = Math.round(many / 10);
  const small = await measureAt(few);
  const large = await measureAt(many);
  return [
    { label: `Worker's memory, ${few} plans`, value: small.memoryMb, unit: 'MB' },
    { label: `Worker's memory, ${many} plans`, value: large.memoryMb, unit: 'MB' },
    { label: 'Many over few', value: large.memoryMb / small.memoryMb, unit: 'x', atMost: 1.2 },
    { label: `Worker's use of a core, ${few} plans`, value: small.cpuPercent, unit: '%' },
    {
      label: `Worker's use of a core, ${many} plans`,
      value: large.cpuPercent,
      unit: '%',
      atMost: small.cpuPercent + CPU_NOISE_PERCENT,
    },
  ];
}

interface IdleCost {
  memoryMb: number;
  cpuPercent: number;
}

async function idleCost(worker: ClusterWorker): Promise<IdleCost> {
  await sleep(SETTLE_MS);
  const memoriesMb: number[] = [];
  const cpuPercents: number[] = [];
  for (let before = await readUsage(worker); memoriesMb.length < WINDOWS;) {
    await sleep(WINDOW_MS);
    const after = await readUsage(worker);
    memoriesMb.push(after.memoryMb);
    cpuPercents.push((100 * (after.cpuMs - before.cpuMs)) / (after.atMs - before.atMs));
    before = after;
  }
  return { memoryMb: percentile(memoriesMb, 50), cpuPercent: percentile(cpuPercents, 50) };
}

async function readUsage({
  url,
}: ClusterWorker): Promise<{ atMs: number; cpuMs: number; memoryMb: number }> {
  const read = await readMetrics(url);
  return {
    atMs: performance.now(),
    cpuMs: read('process_cpu_seconds_total') * 1000,
    memoryMb: read('process_resident_memory_bytes') / 1e6,
  };
}
