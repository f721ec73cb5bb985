import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeMulaw, encodeMulaw } from '../../../domain/audio/mulaw.js';
import { decodeWav, encodeWav } from '../../../domain/audio/wav.js';
import { phrasePath, type PhraseName } from '../../../sandbox/phrases/index.js';
import { createDataDir } from '../../support/data-dir.js';

export const LINE_HZ = 8000;

export function rms(samples: Int16Array) {
  return Math.sqrt(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length);
}

export function atLevel(samples: Int16Array, dbfs: number) {
  const gain = (32768 * 10 ** (dbfs / 20)) / rms(samples);
  return samples.map((sample) => sample * gain);
}

export function tone(frequencies: number[], seconds: number, sampleRate = LINE_HZ) {
  return new Int16Array(Math.round(seconds * sampleRate)).map((_, i) =>
    Math.round(
      frequencies.reduce(
        (sum, hz) => sum + 5000 * Math.sin((2 * Math.PI * hz * i) / sampleRate),
        0,
      ),
    ),
  );
}

export function noise(seconds: number, dbfs: number) {
  let state = 1;
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32 - 0.5;
  return atLevel(
    new Int16Array(seconds * LINE_HZ).map(() => 8000 * (next() + next() + next())),
    dbfs,
  );
}

export function phrase(name: PhraseName, dbfs = -20) {
  return atLevel(decodeWav(readFileSync(phrasePath(name))).channels[0]!, dbfs);
}

/** One side of a call: each sound starts at its second, and all of it passes through µ-law. */
export function line(seconds: number, ...sounds: [number, Int16Array][]) {
  const samples = new Int16Array(seconds * LINE_HZ);
  for (const [start, sound] of sounds) {
    const from = samples.subarray(Math.round(start * LINE_HZ));
    sound.forEach((sample, i) => (from[i] = (from[i] ?? 0) + sample));
  }
  return decodeMulaw(encodeMulaw(samples));
}

export function saveFile(bytes: Uint8Array | string) {
  const path = join(createDataDir('audio-'), 'audio.wav');
  writeFileSync(path, bytes);
  return path;
}

export function saveWav(channels: Int16Array[], sampleRate = LINE_HZ) {
  return saveFile(encodeWav({ sampleRate, channels }));
}
