import { capitalise } from './spoken-name.js';

export interface Statement {
  kind: 'fact' | 'intent';
  /** In the third person, with dates in place of "yesterday". */
  content: string;
  quote: string;
}

const LONGEST_STATEMENT = 200;
const AM = "(?: am|['’]m)";

/** What follows "I", and how a note about it begins. An intent is only what follows the opening. */
const OPENINGS: [pattern: string, note: string | null][] = [
  ["(?: need| want| would like|['’]d like) to", null],
  ["(?: would|['’]d| really)? prefer", 'Prefers'],
  [' live', 'Lives'],
  ["(?: have|['’]ve)?(?: just)? moved", 'Moved'],
  [' work', 'Works'],
  [' speak', 'Speaks'],
  [' own', 'Owns'],
  [' drive', 'Drives'],
  [' bought', 'Bought'],
  [' started', 'Started'],
  [`${AM} allergic`, 'Is allergic'],
  [`${AM} moving`, 'Is moving'],
  [`${AM} away`, 'Is away'],
  ["(?: will|['’]ll) be", 'Will be'],
];

const OPENING = new RegExp(
  `\\bi(?:${OPENINGS.map(([pattern]) => `(${pattern})`).join('|')})\\b`,
  'gi',
);
const STATEMENT_END = new RegExp(
  `[.!?;](?= |$)|[\\n\\[]|,? (?:(?:and|but|so) )?(?:${OPENING.source}|my name is|please\\b|thank you)`,
  'i',
);
const THIRD_PERSON: Record<string, string> = { my: 'their', me: 'them', myself: 'themselves' };
const DAYS_AWAY: Record<string, number> = { yesterday: -1, today: 0, tomorrow: 1 };

/** Each "I prefer…", "I moved…" or "I need to…" in a line, which may have no punctuation at all. */
export function* statementsIn(line: string, callDate: string): Generator<Statement> {
  for (const opening of line.matchAll(OPENING)) {
    const from = opening.index + opening[0].length;
    const ahead = line.slice(from, from + LONGEST_STATEMENT);
    const rest = ahead.slice(0, STATEMENT_END.exec(ahead)?.index).replace(/[\s,]+$/, '');
    const words = retell(rest.replace(/^[\s,]+/, ''), callDate);
    if (!words) continue;
    const note = OPENINGS[opening.slice(1).findIndex(Boolean)]?.[1];
    const quote = opening[0] + rest;
    yield note
      ? { kind: 'fact', content: `${note} ${words}`, quote }
      : { kind: 'intent', content: capitalise(words), quote };
  }
}

function retell(words: string, callDate: string): string {
  return (words === words.toUpperCase() ? words.toLowerCase() : words)
    .replace(/\b(?:my|me|myself)\b/gi, (word) => THIRD_PERSON[word.toLowerCase()] ?? word)
    .replace(
      /\b((?:until|since|from|by|for|to) )?(yesterday|today|tomorrow)\b/gi,
      (_, preposition: string | undefined, day: string) => {
        const date = new Date(
          Date.parse(callDate) + (DAYS_AWAY[day.toLowerCase()] ?? 0) * 86_400_000,
        );
        return `${preposition ?? 'on '}${date.toISOString().slice(0, 10)}`;
      },
    );
}
