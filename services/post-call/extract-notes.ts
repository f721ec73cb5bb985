import { DateTime } from 'luxon';
import { addNotes, keepBacked } from '../../domain/call-notes.js';
import type { CallRef } from '../../domain/call.js';
import { callerText, roleOf, splitLines, type Conversation } from '../../domain/conversation.js';
import { callNotesPrompt, type CallNotes } from '../../domain/prompts/call-notes.js';
import { SpokenWords } from '../../domain/spoken-words.js';
import type { Database } from '../database.js';
import type { Dependencies } from '../dependencies.js';
import { currentFacts } from '../memory/facts.js';
import { openIntents } from '../memory/intents.js';
import { loadCallSpeech, type CallSpeech } from './call-speech.js';
import { saveCallNotes } from './save-notes.js';

/** About two hours of talk, and within the context of small models too. */
const PART_CHARACTERS = 120_000;
const MOST_KNOWN_FACTS = 200;

export async function extractNotes(
  { db, textModel }: Pick<Dependencies, 'db' | 'textModel'>,
  ref: CallRef,
  signal: AbortSignal,
): Promise<void> {
  const speech = await loadCallSpeech(db, ref);
  const conversation = withKnownSides(speech);
  if (conversation.lines.every((line) => roleOf(line, conversation) === 'agent')) return;

  const background = await backgroundOf(db, speech);
  let notes: CallNotes | undefined;
  for (const part of splitLines(conversation.lines, PART_CHARACTERS)) {
    const transcript = part.map((line) => ({ role: roleOf(line, conversation), text: line.text }));
    const data = { ...background, summary_so_far: notes?.summary ?? null, transcript };
    const next = await textModel.structured(callNotesPrompt, data, signal);
    notes = notes ? addNotes(notes, next) : next;
  }
  if (!notes) return;
  await saveCallNotes(
    db,
    speech.call,
    keepBacked(notes, new SpokenWords(callerText(conversation))),
  );
}

/** A fact needs the caller's words, so where the recording's sides are unknown the live turns serve. */
function withKnownSides({ conversation, live }: CallSpeech): Conversation {
  return conversation.agentSpeaker === null && callerText(live) !== '' ? live : conversation;
}

async function backgroundOf(
  db: Database,
  { call, contact, settings }: CallSpeech,
): Promise<object> {
  const timeZone = contact?.timeZone ?? settings.time_zone;
  const day = DateTime.fromJSDate(call.createdAt, { zone: timeZone }).setLocale('en');
  const ref = contact && { organizationId: call.organizationId, contactId: contact.id };
  const [facts, intents] = ref
    ? await Promise.all([currentFacts(db, ref, MOST_KNOWN_FACTS), openIntents(db, ref)])
    : [[], []];
  return {
    call_date: day.toISODate(),
    call_weekday: day.weekdayLong,
    time_zone: timeZone,
    contact: { first_name: contact?.firstName ?? null, last_name: contact?.lastName ?? null },
    known_facts: facts.map(({ id, content }) => ({ id, content })),
    open_intents: intents.map(({ intent }) => intent),
  };
}
