// In a process of its own, because the binding blocks the event loop and logs without asking.
import { availableParallelism } from 'node:os';
import { arrayBuffer } from 'node:stream/consumers';
import { Whisper, WhisperFullParams } from '@napi-rs/whisper';

const GREEDY = 0;
const MOST_THREADS = 4;

const pcm = new Int16Array(await arrayBuffer(process.stdin));
const samples = Float32Array.from(pcm, (sample) => sample / 32_768);
const params = Object.assign(new WhisperFullParams(GREEDY), {
  language: 'en',
  nThreads: Math.min(MOST_THREADS, availableParallelism()),
  printProgress: false,
});

const startedAtMs = performance.now();
const text = new Whisper(String(process.argv[2]), { useGpu: false }).full(params, samples);
if (!text.trim()) throw new Error('Whisper heard nothing');
process.stdout.write(`\n${(performance.now() - startedAtMs) / 1000}\n`, () => process.exit());
