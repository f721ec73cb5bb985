import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { isRunning, processIdOf } from '../embedded/process-id.js';

const addressSchema = z.object({ url: z.url(), apiKey: z.string() });
export type ServerAddress = z.infer<typeof addressSchema>;

const noticeSchema = addressSchema.extend({ processId: z.string() });

function noticePath(dataDir: string): string {
  return join(dataDir, 'server.json');
}

/** Tells commands on this machine where the server is. Returns the function that takes it back. */
export function announceServer(dataDir: string, address: ServerAddress): () => void {
  const notice = JSON.stringify({ ...address, processId: processIdOf(process.pid) });
  writeFileSync(noticePath(dataDir), notice, { mode: 0o600 });
  return () => {
    if (findLocalServer(dataDir)?.url === address.url) rmSync(noticePath(dataDir), { force: true });
  };
}

/** After a `kill -9` the notice remains, and the key must not go to whoever has the port now. */
export function findLocalServer(dataDir: string): ServerAddress | null {
  try {
    const { processId, ...address } = noticeSchema.parse(
      JSON.parse(readFileSync(noticePath(dataDir), 'utf8')),
    );
    return isRunning(processId) ? address : null;
  } catch {
    return null;
  }
}
