import type pg from 'pg';
import { z } from 'zod';
import type { RingbackEvent } from '../../domain/events.js';
import type { Dependencies } from '../dependencies.js';
import { EVENT_CHANNEL } from './publish.js';

const ANSWER_WITHIN_MS = 5000;

// A process of another version may publish, so the type and the payload are left open.
const notificationSchema = z.object({
  organization_id: z.string(),
  event_type: z.string(),
  payload: z.looseObject({}),
});

export interface FeedListener {
  onEvent(organizationId: string, event: RingbackEvent): void;
  /** Events may have been missed. Nothing more comes until `listen` is called again. */
  onLost(): void;
}

/** The events of every process, through one `LISTEN` connection. */
export class EventFeed {
  private client: pg.PoolClient | null = null;
  private connecting: Promise<void> | null = null;
  private isChecking = false;

  constructor(
    private readonly deps: Pick<Dependencies, 'pool' | 'log'>,
    private readonly listener: FeedListener,
  ) {}

  get isListening(): boolean {
    return this.client !== null && this.connecting === null;
  }

  /** Connects if need be. What is published after this resolves is heard, or `onLost` is called. */
  async listen(): Promise<void> {
    if (this.isListening) return;
    await (this.connecting ??= this.connect().finally(() => (this.connecting = null)));
  }

  /** A connection that only listens would never notice that its peer has vanished. */
  async check(): Promise<void> {
    const { client } = this;
    if (!client || this.connecting || this.isChecking) return;
    this.isChecking = true;
    await this.ask(client, 'SELECT 1').catch(() => undefined);
    this.isChecking = false;
  }

  async close(): Promise<void> {
    await this.connecting?.catch(() => undefined);
    this.client?.release(true);
    this.client = null;
  }

  private async connect(): Promise<void> {
    const client = await this.deps.pool.connect();
    this.client = client;
    client.on('notification', ({ payload }) => this.hear(payload ?? ''));
    client.on('error', (error) => this.lose(client, error));
    await this.ask(client, `LISTEN ${EVENT_CHANNEL}`);
  }

  private async ask(client: pg.PoolClient, text: string): Promise<void> {
    const query = { text, query_timeout: ANSWER_WITHIN_MS };
    await client.query(query).catch((error: unknown) => {
      this.lose(client, error);
      throw error;
    });
  }

  private lose(client: pg.PoolClient, error: unknown): void {
    if (client !== this.client) return;
    this.client = null;
    client.release(true);
    this.deps.log.warn({ err: error }, 'The connection that listens for events was lost');
    this.listener.onLost();
  }

  private hear(notification: string): void {
    try {
      const { organization_id, ...event } = notificationSchema.parse(JSON.parse(notification));
      this.listener.onEvent(organization_id, event as unknown as RingbackEvent);
    } catch {
      // The error could quote the event, which is about a person.
      this.deps.log.warn('An unreadable event was skipped');
    }
  }
}
