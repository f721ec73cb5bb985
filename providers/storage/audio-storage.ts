import type { Readable } from 'node:stream';

/** Audio that has arrived and been measured, but is not yet kept. */
export interface StagedAudio {
  path: string;
  sha256: string;
  sizeBytes: number;
  /** Keeps it under `key`. Keeping the same bytes twice is harmless. */
  keep(key: string): Promise<void>;
}

export type ByteSource = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export interface AudioStorage {
  /** Whatever `use` does not keep is gone afterwards. */
  stage<T>(source: ByteSource, use: (audio: StagedAudio) => Promise<T>): Promise<T>;
  /** The path holds only while `use` runs. */
  withFile<T>(key: string, use: (path: string) => Promise<T>): Promise<T>;
  /** The bytes from `start` to `end`, both included. Null if nothing is kept under the key. */
  read(key: string, range: { start: number; end: number }): Promise<Readable | null>;
  /** Removing what is not there is harmless. */
  remove(key: string): Promise<void>;
  /** Removes every key that starts with `folder` and a slash. */
  removeFolder(folder: string): Promise<void>;
}
