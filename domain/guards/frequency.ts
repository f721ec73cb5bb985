import type { OutreachFacts } from './outreach-facts.js';
import { isReply } from './reply.js';
import { ALLOW, type Verdict } from './verdict.js';

export const MAX_UNPROMPTED = 3;
export const FREQUENCY_PERIOD_MS = 24 * 60 * 60_000;
const LIVE_CALL_WAIT_MS = 30_000;

export function judgeFrequency(facts: OutreachFacts): Verdict {
  if (isReply(facts)) return ALLOW;
  const newestFirstMs = facts.unpromptedAt.map((at) => at.getTime()).sort((a, b) => b - a);
  const freeAtMs = (newestFirstMs[MAX_UNPROMPTED - 1] ?? -Infinity) + FREQUENCY_PERIOD_MS;
  if (freeAtMs <= facts.now.getTime()) return ALLOW;
  return defer(freeAtMs, 'The contact has had as many unprompted texts and calls as a day allows.');
}

export function judgeLiveCall({ onLiveCall, now }: OutreachFacts): Verdict {
  if (!onLiveCall) return ALLOW;
  return defer(now.getTime() + LIVE_CALL_WAIT_MS, 'The contact is on a live call.');
}

function defer(untilMs: number, reason: string): Verdict {
  return { kind: 'defer', guard: 'frequency', until: new Date(untilMs), reason };
}
