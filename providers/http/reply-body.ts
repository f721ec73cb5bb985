import type { IncomingMessage } from 'node:http';
import { addAbortSignal, pipeline, type Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { HttpFailure } from './http-failure.js';

const DECODERS = new Map<string, () => Transform>([
  ['gzip', createUnzip],
  ['x-gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
]);

/** The decompressed body. Reading stops as soon as it passes `maxBytes`. */
export async function* bodyOf(
  response: IncomingMessage,
  maxBytes: number,
  signal: AbortSignal,
): AsyncGenerator<Buffer> {
  let sizeBytes = 0;
  for await (const chunk of addAbortSignal(signal, decoded(response)) as AsyncIterable<Buffer>) {
    sizeBytes += chunk.length;
    if (sizeBytes > maxBytes) throw tooLarge(maxBytes);
    yield chunk;
  }
}

function decoded(response: IncomingMessage): Readable {
  const encoding = response.headers['content-encoding']?.trim().toLowerCase();
  if (!encoding || encoding === 'identity') return response;
  const decoder = DECODERS.get(encoding);
  if (!decoder) throw new HttpFailure('broken_reply', 'The reply has an unknown Content-Encoding');
  // A failure reaches whoever reads the result.
  return pipeline(response, decoder(), () => undefined);
}

function tooLarge(maxBytes: number): HttpFailure {
  return new HttpFailure('too_large', `The reply is larger than ${maxBytes / 1024} KB`);
}
