import type { OutreachFacts } from './outreach-facts.js';
import { isReply } from './reply.js';
import { ALLOW, type Verdict } from './verdict.js';

export function judgeConsent(facts: OutreachFacts): Verdict {
  const level = facts.consent?.level;
  const isMarketing = facts.purpose === 'marketing';
  if (level === 'written') return ALLOW;
  const revokedSinceTheirText =
    facts.consent?.level === 'revoked' && facts.consent.at > (facts.lastTextFromContactAt ?? 0);
  const mayReply = isReply(facts) && !revokedSinceTheirText;
  if (!isMarketing && (level === 'express' || mayReply)) return ALLOW;

  const outreach = facts.channel === 'sms' ? 'texts' : 'calls';
  const need = isMarketing
    ? `Marketing ${outreach} need written consent`
    : `The contact's express consent is needed for ${outreach}`;
  const lack = level === 'revoked' ? 'it has been revoked' : 'none is on record';
  return { kind: 'block', guard: 'consent', reason: `${need}, and ${lack}.` };
}
