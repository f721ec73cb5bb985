import type { IncomingMessage } from 'node:http';
import { Writable, type Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { HttpFailure } from './http-failure.js';

const DECODERS = new Map<string, () => Transform>([
  ['gzip', createUnzip],
  ['x-gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
]);

/** The decompressed body. Reading stops as soon as it passes `maxBytes`. */
export async function readBody(
  response: IncomingMessage,
  maxBytes: number,
  signal: AbortSignal,
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let sizeBytes = 0;
  const collector = new Writable({
    write(chunk: Buffer, _encoding, done) {
      sizeBytes += chunk.length;
      chunks.push(chunk);
      done(sizeBytes > maxBytes ? tooLarge(maxBytes) : null);
    },
  });
  await pipeline([response, ...decodersFor(response), collector], { signal });
  return Buffer.concat(chunks);
}

function decodersFor({ headers }: IncomingMessage): Transform[] {
  const encoding = headers['content-encoding']?.trim().toLowerCase();
  if (!encoding || encoding === 'identity') return [];
  const decoder = DECODERS.get(encoding);
  if (!decoder) throw new HttpFailure('broken_reply', 'The reply has an unknown Content-Encoding');
  return [decoder()];
}

function tooLarge(maxBytes: number): HttpFailure {
  return new HttpFailure('too_large', `The reply is larger than ${maxBytes / 1024} KB`);
}
