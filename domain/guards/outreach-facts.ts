import type { SendWindow } from './send-window.js';

/** All that the guards know about one text or call. */
export interface OutreachFacts {
  now: Date;
  channel: 'sms' | 'voice';
  purpose: 'informational' | 'marketing';
  optOut: { at: Date; textsAllowedAt: Date | null } | null;
  /** The newest for this channel. */
  consent: { level: 'express' | 'written' | 'revoked'; at: Date } | null;
  lastTextFromContactAt: Date | null;
  lastTextToContactAt: Date | null;
  window: SendWindow;
  zones: string[];
  /** Unprompted texts and calls to this number in the last 24 hours. */
  unpromptedAt: Date[];
  onLiveCall: boolean;
}
