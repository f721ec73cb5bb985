import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export interface AudioStore {
  put(name: string, audio: Uint8Array): void;
  get(name: string): Uint8Array | undefined;
  delete(name: string): void;
}

export function audioOnDisk(dir: string): AudioStore {
  return {
    put: (name, audio) => writeFileSync(join(dir, name), audio, { mode: 0o600 }),
    get: (name) => (existsSync(join(dir, name)) ? readFileSync(join(dir, name)) : undefined),
    delete: (name) => rmSync(join(dir, name), { force: true }),
  };
}

/** Forgets the oldest audio once the budget is spent, but never the newest. */
export function audioInMemory(budgetBytes: number): AudioStore {
  const kept = new Map<string, Uint8Array>();
  let usedBytes = 0;
  const forget = (name: string): void => {
    usedBytes -= kept.get(name)?.length ?? 0;
    kept.delete(name);
  };
  return {
    put(name, audio) {
      forget(name);
      for (const oldest of kept.keys()) {
        if (usedBytes + audio.length <= budgetBytes) break;
        forget(oldest);
      }
      kept.set(name, audio);
      usedBytes += audio.length;
    },
    get: (name) => kept.get(name),
    delete: forget,
  };
}
