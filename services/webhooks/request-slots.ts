/** Half of a worker's 100 activity slots, so that calls and plans always have the rest. */
const MAX_REQUESTS = 50;
/** Past this, only a webhook with no request open gets one, so slow ones cannot crowd it out. */
const MAX_REQUESTS_TO_SHARE = 24;
export const MAX_REQUESTS_PER_WEBHOOK = 8;

/** Bounds the requests that one worker has open. Who gets no slot waits in Temporal, not here. */
export class RequestSlots {
  private readonly openByWebhook = new Map<string, number>();
  private open = 0;

  /** Null, at once, if there is no slot for this webhook. */
  async use<T>(webhookId: string, request: () => Promise<T>): Promise<T | null> {
    const own = this.openByWebhook.get(webhookId) ?? 0;
    const most = own === 0 ? MAX_REQUESTS : MAX_REQUESTS_TO_SHARE;
    if (this.open >= most || own >= MAX_REQUESTS_PER_WEBHOOK) return null;
    this.count(webhookId, 1);
    try {
      return await request();
    } finally {
      this.count(webhookId, -1);
    }
  }

  private count(webhookId: string, change: number): void {
    this.open += change;
    const own = (this.openByWebhook.get(webhookId) ?? 0) + change;
    if (own > 0) this.openByWebhook.set(webhookId, own);
    else this.openByWebhook.delete(webhookId);
  }
}
