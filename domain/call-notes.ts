import { maskText } from './masking.js';
import type { CallNotes } from './prompts/call-notes.js';
import { plainWords, type SpokenWords } from './spoken-words.js';

const MAX_FACTS_PER_CALL = 50;
const MAX_INTENTS_PER_CALL = 20;
const MAX_NAME_LENGTH = 100;
const MAX_FACT_LENGTH = 1000;
const MAX_INTENT_LENGTH = 200;
const MAX_SUMMARY_LENGTH = 10_000;
const MAX_TTL_DAYS = 36_500;

/** The notes of a long call's next part, added to those of the parts before it. */
export function addNotes(before: CallNotes, next: CallNotes): CallNotes {
  return {
    summary: next.summary || before.summary,
    first_name: before.first_name ?? next.first_name,
    last_name: before.last_name ?? next.last_name,
    facts: [...before.facts, ...next.facts],
    intents: [...before.intents, ...next.intents],
    opt_out: before.opt_out || next.opt_out,
  };
}

/** What the model proposed, less all that the caller's own words do not back. */
export function keepBacked(notes: CallNotes, caller: SpokenWords): CallNotes {
  const backedName = (name: string | null): string | null =>
    name && name.length <= MAX_NAME_LENGTH && caller.includesName(name) ? name.trim() : null;
  const facts = notes.facts
    .filter(({ content }) => plainWords(content) !== '' && content.length <= MAX_FACT_LENGTH)
    .filter(({ quote }) => caller.includes(quote) || caller.includes(maskText(quote)))
    .map((fact) => ({
      ...fact,
      content: fact.content.trim(),
      ttl_days: fact.ttl_days && fact.ttl_days > 0 ? Math.min(fact.ttl_days, MAX_TTL_DAYS) : null,
    }));
  const intents = notes.intents
    .map(({ intent, status }) => ({ intent: maskText(intent).trim().toLowerCase(), status }))
    .filter(({ intent }) => intent !== '' && intent.length <= MAX_INTENT_LENGTH);

  return {
    summary: maskText(notes.summary).trim().slice(0, MAX_SUMMARY_LENGTH).toWellFormed(),
    first_name: backedName(notes.first_name),
    last_name: backedName(notes.last_name),
    facts: lastOfEach(facts, ({ content }) => plainWords(content)).slice(0, MAX_FACTS_PER_CALL),
    intents: lastOfEach(intents, ({ intent }) => intent).slice(0, MAX_INTENTS_PER_CALL),
    opt_out: notes.opt_out,
  };
}

function lastOfEach<T>(items: T[], keyOf: (item: T) => string): T[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}
