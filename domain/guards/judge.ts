import { judgeConsent } from './consent.js';
import { judgeFrequency, judgeLiveCall } from './frequency.js';
import { judgeHours } from './hours.js';
import { judgeOptOut } from './opt-out.js';
import type { OutreachFacts } from './outreach-facts.js';
import { ALLOW, type Verdict } from './verdict.js';

export type { OutreachFacts } from './outreach-facts.js';
export { isReply } from './reply.js';

/** Whether a text or call may go now. A deferred one must be judged again when its time comes. */
export function judge(facts: OutreachFacts): Verdict {
  return objection([judgeOptOut, judgeConsent], facts) ?? judgeTiming(facts);
}

/** Waiting for one guard can offend another, and a reply that waits can cease to be one. */
function judgeTiming(facts: OutreachFacts): Verdict {
  const first = objection([judgeFrequency, judgeHours, judgeLiveCall], facts);
  if (first?.kind !== 'defer') return first ?? ALLOW;

  const call = judgeLiveCall(facts);
  let until = call.kind === 'defer' && call.until > first.until ? call.until : first.until;
  for (;;) {
    const next = objection([judgeFrequency, judgeHours], { ...facts, now: until });
    if (next?.kind !== 'defer') return next ?? { ...first, until };
    until = next.until;
  }
}

function objection(
  guards: ((facts: OutreachFacts) => Verdict)[],
  facts: OutreachFacts,
): Verdict | null {
  for (const guard of guards) {
    const verdict = guard(facts);
    if (verdict.kind !== 'allow') return verdict;
  }
  return null;
}
