import type { OutreachFacts } from './outreach-facts.js';
import { isPromptReply } from './reply.js';
import { nextOpening } from './send-window.js';
import { ALLOW, type Verdict } from './verdict.js';

export function judgeHours(facts: OutreachFacts): Verdict {
  if (isPromptReply(facts)) return ALLOW;
  const until = nextOpening(facts.window, facts.zones, facts.now);
  if (!until) {
    const cause =
      facts.zones.length === 0
        ? 'The local time at this number is not known.'
        : 'The send window is never open at once in every time zone that this number could be in.';
    return { kind: 'block', guard: 'hours', reason: `${cause} Set the contact's time zone.` };
  }
  if (until <= facts.now) return ALLOW;
  const reason = "It is outside the send window in the contact's local time.";
  return { kind: 'defer', guard: 'hours', until, reason };
}
