import type { Readable } from 'node:stream';
import type { AudioStorage, ByteSource, StagedAudio } from './audio-storage.js';
import { bucketError } from './bucket-error.js';
import type { Bucket } from './bucket.js';

/** Keeps files in an S3 bucket. They are on this machine only while it works on them. */
export class BucketStorage implements AudioStorage {
  constructor(
    private readonly bucket: Promise<Bucket>,
    /** What every key starts with. */
    private readonly prefix: string,
    private readonly scratch: Pick<AudioStorage, 'stage'>,
  ) {}

  stage<T>(source: ByteSource, use: (audio: StagedAudio) => Promise<T>): Promise<T> {
    return this.scratch.stage(source, (file) =>
      use({ ...file, keep: async (key) => (await this.bucket).put(this.prefix + key, file) }),
    );
  }

  withFile<T>(key: string, use: (path: string) => Promise<T>): Promise<T> {
    return this.scratch.stage(this.download(key), ({ path }) => use(path));
  }

  async read(key: string, range: { start: number; end: number }): Promise<Readable | null> {
    return (await this.bucket).get(this.prefix + key, range);
  }

  async remove(key: string): Promise<void> {
    await (await this.bucket).remove(this.prefix + key);
  }

  async removeFolder(folder: string): Promise<void> {
    const bucket = await this.bucket;
    for await (const keys of bucket.list(`${this.prefix}${folder}/`)) {
      await Promise.all(keys.map((key) => bucket.remove(key)));
    }
  }

  private async *download(key: string): AsyncGenerator<Uint8Array> {
    const body = await (await this.bucket).get(this.prefix + key);
    if (!body) throw bucketError('read', { name: 'NoSuchKey', $metadata: { httpStatusCode: 404 } });
    try {
      yield* body as AsyncIterable<Uint8Array>;
    } catch (error) {
      throw bucketError('read', error);
    }
  }
}
