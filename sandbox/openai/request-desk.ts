import type { Response } from 'express';
import { z } from 'zod';
import { delayMsSchema } from '../speech/reply-script.js';
import { ScriptQueue, timesSchema } from '../speech/script-queue.js';
import { type ApiError, errorForStatus, outOfQuota } from './api-error.js';

/** What can be scripted for any HTTP request. Waits come first, so they combine with any outcome. */
export const requestScriptSchema = z.strictObject({
  times: timesSchema,
  model: z.string().optional(),
  delayMs: delayMsSchema.optional(),
  /** The request hangs until `release()`, or until its client goes away. */
  hold: z.boolean().optional(),
  /** The connection breaks with no reply. */
  drop: z.boolean().optional(),
  error: z
    .union([
      z.literal('insufficient_quota'),
      z.strictObject({
        status: z.int().min(400).max(599),
        retryAfterSeconds: z.number().min(0).optional(),
      }),
    ])
    .optional(),
});

type RequestScript = z.output<typeof requestScriptSchema>;

export interface RequestRecord {
  model: string;
  atMs: number;
  /** `abandoned`: the connection ended before any reply. */
  state: 'pending' | 'held' | 'answered' | 'abandoned';
  status: number | null;
}

const KEPT_REQUESTS = 1000;
const KEPT_BYTES = 32 * 2 ** 20;

/** One endpoint's scripts, held requests and recent history. */
export class RequestDesk<
  Schema extends z.ZodType<RequestScript>,
  Details extends { model: string },
> {
  private readonly scripts = new ScriptQueue<z.output<Schema>>();
  private log: { record: Details & RequestRecord; bytes: number }[] = [];
  private loggedBytes = 0;
  private readonly holds = new Set<() => void>();
  private readonly waiting = new Set<Response>();

  constructor(private readonly schema: Schema) {}

  script(script: z.input<Schema>): void {
    this.scripts.add(this.schema.parse(script));
  }

  /** Oldest first, refused ones included. */
  requests(): (Details & RequestRecord)[] {
    return this.log.map(({ record }) => record);
  }

  /** How many requests are hanging now. */
  held(): number {
    return this.holds.size;
  }

  /** Lets every held request go on, and says how many there were. */
  release(): number {
    const holds = [...this.holds];
    for (const resume of holds) resume();
    return holds.length;
  }

  clearScripts(): void {
    this.scripts.clear();
  }

  reset(): void {
    this.clearScripts();
    this.release();
    this.log = [];
    this.loggedBytes = 0;
  }

  close(): void {
    for (const response of this.waiting) response.destroy();
  }

  admit(details: Details, bytes: number, response: Response): Details & RequestRecord {
    const record: Details & RequestRecord = {
      ...details,
      atMs: Date.now(),
      state: 'pending',
      status: null,
    };
    this.log.push({ record, bytes });
    this.loggedBytes += bytes;
    while (
      this.log.length > KEPT_REQUESTS ||
      (this.loggedBytes > KEPT_BYTES && this.log.length > 1)
    ) {
      this.loggedBytes -= this.log.shift()?.bytes ?? 0;
    }
    response.once('close', () => {
      record.state = response.writableEnded ? 'answered' : 'abandoned';
      record.status = response.writableEnded ? response.statusCode : null;
    });
    return record;
  }

  /** Plays the first script that fits a valid request, then calls `answer` unless a fault came of it. */
  async serve(
    record: RequestRecord,
    response: Response,
    fits: (script: z.output<Schema>) => boolean,
    answer: (script: z.output<Schema> | undefined) => void,
  ): Promise<void> {
    const script = this.scripts.take(
      (next) => (next.model ?? record.model) === record.model && fits(next),
    );
    if (script?.delayMs) await this.wait(record, response, script.delayMs);
    if (script?.hold) await this.wait(record, response);
    if (script?.drop) response.destroy();
    if (response.destroyed) return;
    if (script?.error) throw scriptedError(script.error);
    answer(script);
  }

  private async wait(record: RequestRecord, response: Response, delayMs?: number): Promise<void> {
    if (response.destroyed) return;
    await new Promise<void>((resolve) => {
      const resume = (): void => {
        clearTimeout(timer);
        response.off('close', resume);
        this.holds.delete(resume);
        this.waiting.delete(response);
        if (record.state === 'held') record.state = 'pending';
        resolve();
      };
      const timer = delayMs === undefined ? undefined : setTimeout(resume, delayMs);
      response.once('close', resume);
      this.waiting.add(response);
      if (timer) return;
      this.holds.add(resume);
      record.state = 'held';
    });
  }
}

function scriptedError(error: NonNullable<RequestScript['error']>): ApiError {
  if (error === 'insufficient_quota') return outOfQuota();
  const { status, retryAfterSeconds } = error;
  return errorForStatus(
    status,
    retryAfterSeconds === undefined ? {} : { 'retry-after': `${retryAfterSeconds}` },
  );
}
