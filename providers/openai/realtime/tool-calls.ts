/** The session's tool calls, and the answers that the model has yet to speak about. */
export class ToolCalls {
  private readonly seen = new Set<string>();
  private readonly open = new Set<string>();
  /** Whether each is known to be in the conversation, and not still on its way there. */
  private readonly unspoken = new Map<string, { stored: boolean }>();

  get wantResponse(): boolean {
    return this.open.size === 0 && this.unspoken.size > 0;
  }

  /** Returns whether the call is new. */
  called(callId: string): boolean {
    if (this.seen.has(callId)) return false;
    this.seen.add(callId);
    this.open.add(callId);
    return true;
  }

  /** Returns whether the call was still waiting for its answer. */
  answered(callId: string, respond: boolean): boolean {
    if (!this.open.delete(callId)) return false;
    if (respond) this.unspoken.set(callId, { stored: false });
    return true;
  }

  answerStored(callId: string): void {
    const answer = this.unspoken.get(callId);
    if (answer) answer.stored = true;
  }

  /** Our request follows every answer on the wire. */
  responseRequested(): void {
    this.unspoken.clear();
  }

  /** A response that the provider starts by itself knows only the answers stored before it. */
  responseStarted(): void {
    for (const [callId, { stored }] of this.unspoken) if (stored) this.unspoken.delete(callId);
  }
}
