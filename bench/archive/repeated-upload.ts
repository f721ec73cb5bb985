import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { phrasePath } from '../../sandbox/phrases/index.js';
import { percentile, type Figure } from '../figure.js';
import { API_KEY, type BenchStack } from '../stack.js';
import { imported, prepareWhisper, upload } from './imports.js';
import { recordMeeting } from './meeting.js';

const MINUTES = 2;
const SPEECH_PERCENT = 80;
const REPEATS = 5;

/** Each is timed from its first byte until its words have been read back. */
export async function repeatedUpload(newStack: () => BenchStack): Promise<Figure[]> {
  await prepareWhisper();
  const stack = newStack();
  const { path } = await recordMeeting(stack.folder, MINUTES, SPEECH_PERCENT);
  const server = { url: await (await stack.start()).process.ready(), apiKey: API_KEY };

  async function timeMs(file: string, isKnown: boolean): Promise<number> {
    const startedAt = performance.now();
    const receipt = await upload(server, file);
    const { text } = await imported(server, receipt);
    if (!text || receipt.cached !== isKnown) throw new Error('An upload gave the wrong answer');
    return performance.now() - startedAt;
  }

  // So that the first upload does not pay for loading the models, which would flatter the ratio.
  await timeMs(phrasePath('request'), false);
  const firstMs = await timeMs(path, false);
  const repeats: number[] = [];
  for (let round = 0; round < REPEATS; round++) {
    const renamed = join(stack.folder, `copy ${round}.mp3`);
    await copyFile(path, renamed);
    repeats.push(await timeMs(renamed, true));
  }
  const repeatMs = percentile(repeats, 50);
  return [
    { label: `First upload of ${MINUTES} minutes of speech`, value: firstMs / 1000, unit: 's' },
    { label: `Renamed copy, median of ${REPEATS}`, value: repeatMs, unit: 'ms' },
    { label: 'Renamed copy over first', value: (100 * repeatMs) / firstMs, unit: '%', atMost: 2 },
  ];
}
