import type { OutreachFacts } from './outreach-facts.js';

const PROMPT_REPLY_MS = 15 * 60_000;
const LATE_REPLY_MS = 24 * 60 * 60_000;

/** The contact wrote so lately that they are taken to be awake and waiting. */
export function isPromptReply(facts: OutreachFacts): boolean {
  return wroteWithin(facts, PROMPT_REPLY_MS);
}

/** A reply needs no consent, and neither counts towards the frequency cap nor waits for it. */
export function isReply(facts: OutreachFacts): boolean {
  return isPromptReply(facts) || (wroteWithin(facts, LATE_REPLY_MS) && !isAnswered(facts));
}

function wroteWithin({ channel, now, lastTextFromContactAt }: OutreachFacts, ms: number): boolean {
  if (channel !== 'sms' || !lastTextFromContactAt) return false;
  return now.getTime() - lastTextFromContactAt.getTime() <= ms;
}

function isAnswered({
  lastTextFromContactAt: from,
  lastTextToContactAt: to,
}: OutreachFacts): boolean {
  return from !== null && to !== null && to >= from;
}
