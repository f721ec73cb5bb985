import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { setUp } from '../audio/audio-path.js';
import { CYCLE_MS } from '../audio/loaded-call.js';
import { percentile, type Figure } from '../figure.js';
import { API_KEY, withStacks, type BenchStack } from '../stack.js';
import { imported, prepareWhisper, upload } from './imports.js';
import { recordMeeting } from './meeting.js';
import { withPeakMemory } from './peak-memory.js';

const CALLS = 20;
const SHORT_MINUTES = 12;
const LONG_MINUTES = 120;
const LOOK_EVERY_MS = 1000;

/** Whisper's time grows with the speech. It is given one window at a time, so its memory hardly does. */
const speechSchema = z.object({
  BENCH_SPEECH_PERCENT: z.coerce.number().min(1).max(100).default(10),
});

interface Reading {
  speechPercent: number;
  seconds: number;
  peakMb: number;
  p99BeforeMs: number;
  p99Ms: number;
}

export async function longImport(): Promise<Figure[]> {
  await prepareWhisper();
  const short = await withStacks((newStack) => measure(newStack, SHORT_MINUTES));
  const long = await withStacks((newStack) => measure(newStack, LONG_MINUTES));
  return [
    { label: 'Share of the audio that is speech', value: long.speechPercent, unit: '%' },
    { label: 'Twelve minutes, upload to done', value: short.seconds, unit: 's' },
    { label: 'Two hours, upload to done', value: long.seconds, unit: 's' },
    { label: 'Twelve minutes, peak memory', value: short.peakMb, unit: 'MB' },
    { label: 'Two hours, peak memory', value: long.peakMb, unit: 'MB', atMost: 1000 },
    {
      label: 'Two hours over twelve minutes, memory',
      value: long.peakMb / short.peakMb,
      unit: 'x',
      atMost: 1.3,
    },
    { label: `${CALLS} calls with no import, delay at p99`, value: long.p99BeforeMs, unit: 'ms' },
    { label: `${CALLS} calls during it, delay at p99`, value: long.p99Ms, unit: 'ms', atMost: 20 },
  ];
}

/** One fresh process takes the upload, does the import and relays the calls, as `ringback start` does. */
async function measure(newStack: () => BenchStack, minutes: number): Promise<Reading> {
  const { stack, load, ringback } = await setUp(newStack);
  const meeting = await recordMeeting(
    stack.folder,
    minutes,
    speechSchema.parse(process.env).BENCH_SPEECH_PERCENT,
  );
  const all = await ringback.startGateway('openai', { TRANSCRIBER: 'local' }, 'api,gateway,worker');
  const server = { url: await all.process.ready(), apiKey: API_KEY };
  await load.growTo(CALLS, all.dial);
  await sleep(CYCLE_MS / 4);
  const p99BeforeMs = percentile(await load.measureDelays(CYCLE_MS), 99);

  const startedAt = performance.now();
  const { result: delays, peakMb } = await withPeakMemory(all.pid, async () => {
    const rounds: number[][] = [];
    let isRunning = true;
    const listen = async (): Promise<void> => {
      while (isRunning) rounds.push(await load.measureDelays(LOOK_EVERY_MS));
    };
    const recording = upload(server, meeting.path)
      .then((receipt) => imported(server, receipt, LOOK_EVERY_MS))
      .finally(() => (isRunning = false));
    const [{ segments }] = await Promise.all([recording, listen()]);
    const heard = new Set(segments.map(({ start }) => Math.floor((start + 1) / 60)));
    if (heard.size < minutes)
      throw new Error(`Only ${heard.size} of ${minutes} minutes have words`);
    return rounds.flat();
  });
  const seconds = (performance.now() - startedAt) / 1000;
  load.hangUpAll();
  const { speechPercent } = meeting;
  return { speechPercent, seconds, peakMb, p99BeforeMs, p99Ms: percentile(delays, 99) };
}
