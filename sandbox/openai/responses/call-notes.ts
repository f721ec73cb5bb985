import { z } from 'zod';
import { type SpokenName, spokenName } from './spoken-name.js';
import { type Statement, statementsIn } from './statements.js';

export const callNotesInputSchema = z.object({
  call_date: z.iso.date(),
  known_facts: z.array(z.object({ id: z.string(), content: z.string() })),
  open_intents: z.array(z.string()),
  summary_so_far: z.string().nullable(),
  transcript: z.array(z.object({ role: z.enum(['caller', 'agent', 'unknown']), text: z.string() })),
});

type Input = z.infer<typeof callNotesInputSchema>;

interface CallNotes {
  summary: string;
  first_name: string | null;
  last_name: string | null;
  facts: { content: string; quote: string; replaces_note_id: string | null; ttl_days: null }[];
  intents: { intent: string; status: 'open' | 'resolved' | 'abandoned' }[];
  opt_out: boolean;
}

const MOST_STATEMENTS = 20;
const SUMMARY_QUOTE_LENGTH = 160;
const OPT_OUT =
  /\b(?<!(?:don['’]?t|not|never) )stop (?:calling|texting|contacting)\b|\b(?:don['’]?t|do not) (?:call|text) me (?:again|any ?more)\b/i;
const RESOLVED = /\b(?:that|it)(?: is|['’]s) (?:all )?(?:sorted|resolved|taken care of)\b/i;
const ABANDONED = /\bnever ?mind\b/i;

export function takeCallNotes(input: Input): CallNotes {
  const lines = callerLines(input);
  const said = (pattern: RegExp): boolean => lines.some((line) => pattern.test(line));
  const statements = latestStatements(lines, input.call_date);
  const name = lines.reduce<SpokenName | null>((found, line) => found ?? spokenName(line), null);
  const closedAs = said(RESOLVED) ? 'resolved' : said(ABANDONED) ? 'abandoned' : null;
  const opened = statements.filter(({ kind }) => kind === 'intent').map(({ content }) => content);
  const earlier = input.open_intents.filter((intent) => !opened.includes(intent));
  return {
    summary: summarise(lines, input.summary_so_far),
    first_name: name?.first ?? null,
    last_name: name?.last ?? null,
    facts: statements
      .filter(({ kind }) => kind === 'fact')
      .map(({ content, quote }) => ({
        content,
        quote,
        replaces_note_id: replacedBy(content, input),
        ttl_days: null,
      })),
    intents: [
      ...(closedAs ? earlier.map((intent) => ({ intent, status: closedAs }) as const) : []),
      ...opened.map((intent) => ({ intent, status: 'open' as const })),
    ],
    opt_out: said(OPT_OUT),
  };
}

/** Undivided text has no caller's lines, so there the unattributed ones stand in. */
function callerLines({ transcript }: Input): string[] {
  const role = transcript.some((line) => line.role === 'caller') ? 'caller' : 'unknown';
  return transcript.filter((line) => line.role === role).map(({ text }) => text);
}

function latestStatements(lines: string[], callDate: string): Statement[] {
  const bySubject = new Map<string, Statement>();
  for (const line of lines) {
    for (const statement of statementsIn(line, callDate)) {
      bySubject.set(subjectOf(statement.content), statement);
    }
  }
  return [...bySubject.values()].slice(-MOST_STATEMENTS);
}

/** A person has one preference and one home; any other statement stands alone. */
function subjectOf(content: string): string {
  return /^(?:prefers|lives)\b/.exec(plain(content))?.[0] ?? plain(content);
}

function replacedBy(content: string, { known_facts }: Input): string | null {
  const differs = (known: string): boolean =>
    subjectOf(known) === subjectOf(content) && plain(known) !== plain(content);
  return known_facts.find((known) => differs(known.content))?.id ?? null;
}

function plain(text: string): string {
  return text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

function summarise(lines: string[], soFar: string | null): string {
  if (soFar?.startsWith('[sandbox] The caller said:')) return soFar;
  const words = lines.join(' ').trim();
  if (!words) return '[sandbox] The caller said nothing.';
  const start = [...words.slice(0, 2 * SUMMARY_QUOTE_LENGTH)]
    .slice(0, SUMMARY_QUOTE_LENGTH)
    .join('');
  return `[sandbox] The caller said: "${start}${start.length < words.length ? '…' : ''}"`;
}
