import type { Turn } from '../domain/call.js';
import type { ProviderError } from '../providers/provider-error.js';
import type {
  ModelEvent,
  OpenRealtimeSession,
  PhoneAudio,
  RealtimeSession,
  RealtimeSetup,
} from '../providers/realtime-model.js';
import type { Logger } from '../services/log.js';
import { HeldAudio } from './held-audio.js';
import { Keypad } from './keypad.js';
import type { Speaker } from './phone-line.js';
import { Playback } from './playback.js';
import { Turns } from './turns.js';

/** How long the model gets, after the line closes, to transcribe the caller's last words. */
const LAST_WORDS_WAIT_MS = 3000;

export interface ConversationParts {
  speaker: Speaker;
  openModel: OpenRealtimeSession;
  setup: RealtimeSetup;
  /** The caller context, loading while the model's session opens. It never rejects. */
  context: Promise<string | null>;
  log: Logger;
  onTurn(turn: Turn): void;
  onModelFailed(error: ProviderError): void;
}

/** The audio path between one caller and one model. Nothing in it waits for anything. */
export class Conversation {
  private readonly model: RealtimeSession;
  private readonly turns: Turns;
  private readonly playback: Playback;
  private readonly keypad = new Keypad((digits) => this.enterKeys(digits));
  private readonly heldAudio = new HeldAudio();
  private readonly heldText: string[] = [];
  private phase: 'opening' | 'talking' | 'closing' = 'opening';
  private lastCallerActMs = performance.now();
  private onCallerWords: (() => void) | undefined;

  constructor(private readonly parts: ConversationParts) {
    this.turns = new Turns((turn) => parts.onTurn(turn));
    this.playback = new Playback(parts.speaker, (id, ms) => this.turns.replyHeard(id, ms));
    this.model = parts.openModel(parts.setup, (event) => this.receive(event));
  }

  get isOpening(): boolean {
    return this.phase === 'opening';
  }

  hearAudio(audio: PhoneAudio): void {
    if (this.phase === 'talking') this.model.sendAudio(audio);
    else if (this.phase === 'opening') this.heldAudio.add(audio);
  }

  hearKey(digit: string): void {
    this.lastCallerActMs = performance.now();
    this.keypad.press(digit);
  }

  hearMark(name: string): void {
    this.playback.markEchoed(name, performance.now());
  }

  /** Returns for how long nobody has spoken. It goes by the clock, as marks may never come. */
  tick(nowMs: number): number {
    this.playback.settleOverdue(nowMs);
    if (this.turns.callerIsSpeaking) return 0;
    return nowMs - Math.max(this.lastCallerActMs, this.playback.quietAtMs);
  }

  /** The line has closed. Settles once every turn, whole or not, has been reported. */
  async finish({ modelIsAlive }: { modelIsAlive: boolean }): Promise<void> {
    this.phase = 'closing';
    this.keypad.flush();
    this.playback.clear(performance.now());
    this.turns.interruptReplies();
    this.turns.cutCallerOff();
    if (modelIsAlive && this.turns.awaitsCallerWords) {
      if (this.turns.callerIsSpeaking) this.model.endCallerTurn();
      await this.lastWords();
    }
    this.model.close();
    this.turns.finishAll();
  }

  private lastWords(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, LAST_WORDS_WAIT_MS);
      this.onCallerWords = () => {
        if (this.turns.awaitsCallerWords) return;
        clearTimeout(timer);
        resolve();
      };
    });
  }

  private receive(event: ModelEvent): void {
    switch (event.type) {
      case 'audio': {
        const { replyId, audio } = event;
        if (this.phase !== 'talking' || !this.turns.mayPlay(replyId)) return;
        return this.turns.replySent(replyId, this.playback.play(replyId, audio, performance.now()));
      }
      case 'reply_started':
        return this.turns.replyStarted(event.replyId);
      case 'reply_transcript':
        return this.turns.replySaid(event.replyId, event.text, event.final);
      case 'reply_done':
        this.playback.markTail();
        return this.turns.replyDone(event.replyId, event.complete);
      case 'speech_started':
        if (event.interrupts) this.bargeIn();
        this.turns.callerStarted(event.turnId);
        return;
      case 'speech_stopped':
        this.lastCallerActMs = performance.now();
        return this.turns.callerStopped(event.turnId);
      case 'caller_transcript':
        this.turns.callerSaid(event.turnId, event.text, event.final);
        return this.onCallerWords?.();
      case 'ready':
        return void this.parts.context.then((context) => this.greet(context));
      case 'warning':
        return this.parts.log.warn(event.message);
      case 'failed':
        return this.parts.onModelFailed(event.error);
      case 'response_started':
      case 'response_done':
      case 'tool_call':
      case 'tool_cancelled':
      case 'resumable':
      case 'going_away':
      case 'usage':
    }
  }

  /** The held audio goes last, or the model could answer it without knowing the caller. */
  private greet(context: string | null): void {
    if (this.phase !== 'opening') return;
    this.phase = 'talking';
    this.lastCallerActMs = performance.now();
    if (context) this.model.addContext(context);
    for (const text of this.heldText.splice(0)) this.model.addCallerText(text);
    this.model.requestResponse();
    for (const audio of this.heldAudio.take()) this.model.sendAudio(audio);
  }

  private bargeIn(): void {
    this.playback.clear(performance.now());
    for (const { replyId, heardMs } of this.turns.interruptReplies()) {
      this.model.cutReply(replyId, heardMs);
    }
  }

  private enterKeys(digits: string): void {
    const text = `[Pressed on the keypad: ${digits}]`;
    this.turns.callerDid(text);
    if (this.phase === 'opening') this.heldText.push(text);
    if (this.phase !== 'talking') return;
    this.model.addCallerText(text);
    this.model.requestResponse();
  }
}
