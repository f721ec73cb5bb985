import { createReadStream } from 'node:fs';
import { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  DeleteObjectCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  NoSuchKey,
  PutObjectCommand,
  S3Client,
} from '@aws-sdk/client-s3';
import type { StagedAudio } from './audio-storage.js';
import { bucketError } from './bucket-error.js';

const CONNECT_MS = 5000;
const SILENCE_MS = 60_000;
const UPLOAD_TRIES = 3;
const KEYS_A_PAGE = 100;

export interface BucketAccess {
  name: string;
  region: string;
  /** Amazon's, if there is none. */
  endpoint?: string;
  usesPathStyle: boolean;
  /** With none, the SDK looks where it always does, as for an IAM role. */
  credentials?: { accessKeyId: string; secretAccessKey: string };
}

/** One bucket, by the four requests that every S3-compatible server has. */
export class Bucket {
  private readonly client: S3Client;
  private readonly name: string;

  constructor({ name, region, endpoint, usesPathStyle, credentials }: BucketAccess) {
    const quiet = (): void => undefined;
    this.name = name;
    this.client = new S3Client({
      region,
      endpoint,
      credentials,
      forcePathStyle: usesPathStyle,
      // Many servers other than Amazon's refuse the newer checksum headers.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
      requestHandler: {
        connectionTimeout: CONNECT_MS,
        socketTimeout: SILENCE_MS,
        // Each paused player holds one.
        httpsAgent: { maxSockets: 1000 },
        httpAgent: { maxSockets: 1000 },
      },
      // Otherwise it writes to the console, between the log's JSON lines.
      logger: { debug: quiet, info: quiet, warn: quiet, error: quiet },
    });
  }

  /** One request and no parts, so that a killed process leaves nothing behind in the bucket. */
  async put(key: string, file: Omit<StagedAudio, 'keep'>): Promise<void> {
    // The SDK retries everything but a stream.
    for (let tries = 1; ; tries++) {
      try {
        return await this.putOnce(key, file);
      } catch (cause) {
        const error = bucketError('write', cause);
        if (!error.failure.retryable || tries === UPLOAD_TRIES) throw error;
        await sleep(tries * 250);
      }
    }
  }

  /** Null if there is no such object. */
  async get(key: string, range?: { start: number; end: number }): Promise<Readable | null> {
    const Range = range && `bytes=${range.start}-${range.end}`;
    try {
      const command = new GetObjectCommand({ Bucket: this.name, Key: key, Range });
      const body = (await this.client.send(command)).Body as Readable;
      // The SDK's own time-out ends with the headers.
      if (body instanceof IncomingMessage) {
        body.setTimeout(SILENCE_MS, () => body.destroy(bucketError('read', { code: 'ETIMEDOUT' })));
      }
      return body;
    } catch (error) {
      if (error instanceof NoSuchKey) return null;
      throw bucketError('read', error);
    }
  }

  async remove(key: string): Promise<void> {
    try {
      await this.client.send(new DeleteObjectCommand({ Bucket: this.name, Key: key }));
    } catch (error) {
      // Amazon takes this for a success, and Google does not.
      if ((error as Error).name !== 'NoSuchKey') throw bucketError('delete', error);
    }
  }

  /** The keys that start with `prefix`, a page at a time. */
  async *list(prefix: string): AsyncGenerator<string[]> {
    const query = { Bucket: this.name, Prefix: prefix, MaxKeys: KEYS_A_PAGE };
    let ContinuationToken: string | undefined;
    do {
      const page = await this.client
        .send(new ListObjectsV2Command({ ...query, ContinuationToken }))
        .catch((error: unknown) => Promise.reject(bucketError('list', error)));
      yield (page.Contents ?? []).flatMap(({ Key }) => Key ?? []);
      ContinuationToken = page.NextContinuationToken;
    } while (ContinuationToken);
  }

  close(): void {
    this.client.destroy();
  }

  private async putOnce(key: string, file: Omit<StagedAudio, 'keep'>): Promise<void> {
    const body = createReadStream(file.path);
    const command = new PutObjectCommand({
      Bucket: this.name,
      Key: key,
      Body: body,
      ContentLength: file.sizeBytes,
      ContentType: key.endsWith('.md') ? 'text/markdown; charset=utf-8' : undefined,
    });
    // A stream would go unsigned. With its hash in the signature, Amazon refuses damaged bytes.
    command.middlewareStack.add(
      (next) => (step) => {
        const { headers } = step.request as { headers: Record<string, string> };
        headers['x-amz-content-sha256'] = file.sha256;
        return next(step);
      },
      { step: 'build' },
    );
    await this.client.send(command).finally(() => body.destroy());
  }
}
