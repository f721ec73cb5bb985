import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import { dot } from '../../../domain/search/vectors.js';
import { LocalEmbedder } from '../../../providers/embeddings/local-embedder.js';
import { realEmbedder } from '../../services/search/archive.js';
import { createDataDir } from '../../support/data-dir.js';
import { eventually } from '../../support/eventually.js';

const embedder = realEmbedder(300);
const { signal } = new AbortController();
afterAll(() => embedder.close());

test('the model starts on first use, lets a query pass waiting passages, and ends when idle', async () => {
  expect(embedder.pid).toBeUndefined();
  let done = 0;
  const passages = Array.from({ length: 30 }, () =>
    embedder.embedPassage('Please refund my order.', signal).finally(() => done++),
  );
  const refund = await passages[0]!;
  const query = await embedder.embedQuery('I want my money back');
  expect(done).toBeLessThanOrEqual(2);
  expect(query).toHaveLength(384);
  expect(dot(query, query)).toBeCloseTo(1);
  expect(dot(query, refund)).toBeGreaterThan(0.4);
  expect(dot(query, await embedder.embedQuery('It may rain. '.repeat(5000)))).toBeLessThan(0.2);

  await Promise.all(passages);
  const pid = embedder.pid!;
  await eventually(() => expect(() => process.kill(pid, 0)).toThrow('ESRCH'));
});

test('a child that dies fails its job as one to try again, and the next job gets a new child', async () => {
  const before = await embedder.embedQuery('Hello');
  process.kill(embedder.pid!, 'SIGKILL');
  await expect(embedder.embedQuery('Hello')).rejects.toMatchObject({
    failure: { retryable: true },
  });
  expect(await embedder.embedQuery('Hello')).toEqual(before);
});

test.each([
  [404, /HTTP 404.*copy tokenizer_config\.json.* into /],
  [200, /SHA-256 is not.*copy tokenizer_config\.json.* into /],
])('a hub that answers %d without the pinned file leaves nothing', async (status, message) => {
  const hub = createServer((_request, response) => response.writeHead(status).end('Another file'));
  await once(hub.listen(0, '127.0.0.1'), 'listening');
  const hubUrl = `http://127.0.0.1:${(hub.address() as AddressInfo).port}`;
  const cacheDir = createDataDir();
  const offline = new LocalEmbedder({ cacheDir, hubUrl, report: () => undefined });
  await expect(offline.embedQuery('Hello').finally(() => hub.close())).rejects.toThrow(message);
  expect(readdirSync(join(cacheDir, 'models', offline.model))).toEqual([]);
});
