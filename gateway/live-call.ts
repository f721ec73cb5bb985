import { setTimeout as sleep } from 'node:timers/promises';
import type { EndReason } from '../domain/call-status.js';
import { servingModel } from '../domain/model-catalogue.js';
import { outboundInstructions } from '../domain/prompts/outbound-call.js';
import type { RealtimeSetup } from '../providers/realtime-model.js';
import {
  reportStreamEnded,
  reportStreamStarted,
  saveEndReason,
  saveTurn,
  type ClaimedStream,
} from '../services/calls/streams.js';
import type { Logger } from '../services/log.js';
import { loadCallerContext } from '../services/memory/caller-context.js';
import { Conversation } from './conversation.js';
import type { GatewayDependencies } from './dependencies.js';
import { Journal } from './journal.js';
import type { PhoneLine } from './phone-line.js';

const MODEL_READY_WITHIN_MS = 10_000;
const SAVE_BEFORE_CLOSING_MS = 2000;

/** One stream of one call: its conversation, its limits, its record and its end. */
export class LiveCall {
  readonly conversation: Conversation;
  private readonly log: Logger;
  private readonly journal: Journal;
  private readonly startedAtMs = performance.now();
  private modelIsAlive = true;
  private ending = false;

  constructor(
    private readonly deps: GatewayDependencies,
    private readonly stream: ClaimedStream,
    private readonly line: PhoneLine,
  ) {
    const { organizationId, callId, contactId, agent } = stream;
    this.log = deps.log.child({ callId });
    this.journal = new Journal(this.log);
    this.conversation = new Conversation({
      speaker: line,
      openModel: deps.openModel,
      setup: this.modelSetup(),
      context:
        contactId && agent.use_contact_context
          ? loadCallerContext(deps, { organizationId, contactId }, callId)
          : Promise.resolve(null),
      log: this.log,
      onTurn: (turn) => this.journal.add('a turn', () => saveTurn(deps.db, stream, turn)),
      onModelFailed: (error) => this.loseModel(error.message),
    });
    const atMs = Date.now();
    this.journal.add("the stream's start", () => reportStreamStarted(deps, stream, atMs));
  }

  /** The gateway keeps the limits itself, so that they hold while Temporal is away. */
  tick(nowMs: number): void {
    const ageMs = nowMs - this.startedAtMs;
    const silentMs = this.conversation.tick(nowMs);
    if (ageMs >= this.stream.agent.max_call_seconds * 1000) {
      this.end('time_limit', null);
    } else if (!this.conversation.isOpening) {
      if (silentMs >= this.deps.silenceLimitMs) this.end('silence', null);
    } else if (ageMs >= MODEL_READY_WITHIN_MS) {
      this.loseModel(`The model was not ready within ${MODEL_READY_WITHIN_MS / 1000} s`);
    }
  }

  /** The line has closed. Settles when the call's record is whole. */
  async finish(): Promise<void> {
    this.ending = true;
    const atMs = Date.now();
    await this.conversation.finish({ modelIsAlive: this.modelIsAlive });
    this.journal.add("the stream's end", () => reportStreamEnded(this.deps, this.stream, atMs));
    await this.journal.written();
  }

  private modelSetup(): RealtimeSetup {
    const { agent, settings } = this.stream;
    const model = servingModel(agent.realtime_config.model, new Date());
    if (model.warning) this.log.warn(model.warning);
    return {
      config: { ...agent.realtime_config, model: model.id },
      instructions: settings.objective
        ? outboundInstructions(agent.prompt, settings.organization_name, settings.objective)
        : agent.prompt,
      languages: settings.languages,
      vocabulary: settings.vocabulary,
      tools: [],
    };
  }

  private loseModel(cause: string): void {
    this.modelIsAlive = false;
    if (!this.ending) this.log.error(cause);
    this.end('model_failed', cause);
  }

  /** Twilio asks what to do as soon as the stream closes, and the saved reason is the answer. */
  private end(reason: EndReason, error: string | null): void {
    if (this.ending) return;
    this.ending = true;
    this.journal.add('the reason for ending', () =>
      saveEndReason(this.deps.db, this.stream, reason, error),
    );
    const patience = sleep(SAVE_BEFORE_CLOSING_MS, undefined, { ref: false });
    void Promise.race([this.journal.written(), patience]).then(() => this.line.close());
  }
}
