import { transcribe } from '../speech/phrase-recognition.js';
import { remember } from '../speech/records.js';
import { SAMPLES_PER_MS } from '../speech/turn-finder.js';
import type { ClientMessage } from './client-messages.js';
import { Listener } from './listener.js';
import { Responder, type ResponderSetting } from './responder.js';

const USUAL_SILENCE_MS = 500;

export interface ConversationSetting extends Omit<ResponderSetting, 'lineClockMs'> {
  onCallerTurn(count: number): void;
}

/** A session after its set-up: what the client says, and the model's turns in answer. */
export class Conversation {
  readonly responder: Responder;
  private readonly listener: Listener;

  constructor(private readonly setting: ConversationSetting) {
    const { automaticActivityDetection: detection, activityHandling } =
      setting.record.setup?.realtimeInputConfig ?? {};
    this.responder = new Responder({ ...setting, lineClockMs: () => this.listener.clockMs });
    this.listener = new Listener(detection?.silenceDurationMs ?? USUAL_SILENCE_MS, {
      started: () => {
        this.reportActivity('ACTIVITY_START');
        if (activityHandling !== 'NO_INTERRUPTION') this.responder.interrupt();
      },
      stopped: (samples) => this.addCallerTurn(samples),
    });
  }

  receive({ realtimeInput: input, clientContent, toolResponse }: ClientMessage): void {
    if (input?.audio) {
      const pcm = Buffer.from(input.audio.data, 'base64');
      this.setting.record.audioBytes += pcm.length;
      this.listener.append(pcm, input.audio.mimeType);
      this.responder.lineAdvanced();
    }
    if (input?.audioStreamEnd) this.listener.endStream();
    if (input?.text)
      this.addText({
        turns: [{ role: 'user', parts: [{ text: input.text }] }],
        turnComplete: true,
      });
    if (clientContent) this.addText(clientContent);
    for (const answer of toolResponse?.functionResponses ?? []) this.responder.takeAnswer(answer);
  }

  /** Any text cuts off a running turn, whether or not it asks for a reply. */
  private addText({ turns = [], turnComplete }: NonNullable<ClientMessage['clientContent']>): void {
    this.responder.interrupt();
    for (const { role, parts } of turns) {
      const text = parts.map((part) => part.text).join('\n');
      remember(this.setting.record.items, {
        kind: role === 'model' ? 'assistant' : 'user',
        text,
        audioMs: 0,
      });
    }
    if (turnComplete) this.responder.answer();
  }

  private addCallerTurn(samples: Int16Array): void {
    const { wire, record, script } = this.setting;
    const scripted = script?.callerTranscripts?.[record.callerTurns];
    const given = typeof scripted === 'string' ? { text: scripted } : (scripted ?? {});
    const { text = transcribe(samples), delayMs = script?.transcriptDelayMs, fail } = given;
    remember(record.items, { kind: 'user', text, audioMs: samples.length / SAMPLES_PER_MS });
    this.reportActivity('ACTIVITY_END');
    const report = (): void => {
      if (fail || !record.setup?.inputAudioTranscription) return;
      for (const fragment of text.match(/\s*\S+/g) ?? []) {
        wire.send({ serverContent: { inputTranscription: { text: fragment } } });
      }
    };
    if (delayMs) wire.after(delayMs, report);
    else report();
    this.setting.onCallerTurn(++record.callerTurns);
    this.responder.answer();
  }

  private reportActivity(voiceActivityType: 'ACTIVITY_START' | 'ACTIVITY_END'): void {
    if (this.setting.script?.voiceActivity)
      this.setting.wire.send({ voiceActivity: { voiceActivityType } });
  }
}
