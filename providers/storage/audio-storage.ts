/** Audio that has arrived and been measured, but is not yet kept. */
export interface StagedAudio {
  path: string;
  sha256: string;
  sizeBytes: number;
  /** Keeps it under `key`. Keeping the same bytes twice is harmless. */
  keep(key: string): Promise<void>;
}

export interface AudioStorage {
  /** Whatever `use` does not keep is gone afterwards. */
  stage<T>(source: AsyncIterable<Uint8Array>, use: (audio: StagedAudio) => Promise<T>): Promise<T>;
  /** The path holds only while `use` runs. */
  withFile<T>(key: string, use: (path: string) => Promise<T>): Promise<T>;
}
