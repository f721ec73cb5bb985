import { sendWebhook, type Subject, type Webhook } from './webhooks.js';
import type { World } from './world.js';

/** Callbacks keep their order unless a server sits on one, which must not hold up the rest. */
const PATIENCE_MS = 1000;

/** The callbacks of one call or message: webhooks whose replies change nothing. */
export class CallbackQueue {
  private readonly pending = new Set<Promise<unknown>>();
  private readonly held: Webhook[] = [];
  private previous: Promise<void> = Promise.resolve();

  constructor(
    private readonly world: World,
    private readonly subject: Subject,
  ) {}

  send(webhook: Webhook, fault?: string): void {
    if (fault === 'never') return;
    if (fault === 'reversed') {
      this.held.unshift(webhook);
      return;
    }
    this.enqueue(webhook);
    if (fault === 'twice') this.enqueue(webhook);
  }

  /** Sends what was held back, newest first, and waits for every reply. */
  async drain(): Promise<void> {
    for (const webhook of this.held.splice(0)) this.enqueue(webhook);
    await this.idle();
  }

  async idle(): Promise<void> {
    while (this.pending.size > 0) await Promise.all(this.pending);
  }

  private enqueue(webhook: Webhook): void {
    const turn = this.previous;
    this.previous = new Promise((letNextGo) => {
      const sending = turn.then(async () => {
        const patience = setTimeout(letNextGo, PATIENCE_MS);
        await sendWebhook(this.world, this.subject, webhook);
        clearTimeout(patience);
        this.pending.delete(sending);
        letNextGo();
      });
      this.pending.add(sending);
    });
  }
}
