import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const AGENT_PHRASES = {
  greeting: 'Hello, this is the sandbox agent.',
  'welcome-back': 'Welcome back to the sandbox agent.',
  noted: 'Thank you, I have noted that.',
  understood: 'I understand. Please go on.',
  'anything-else': 'All right. Is there anything else?',
  'agent-goodbye': 'Thank you for calling. Goodbye.',
  'long-reply':
    'This is a long reply from the sandbox agent. It keeps talking for a while, so that you have time to interrupt it.',
} as const;

export const CALLER_PHRASES = {
  introduction: 'Hi, my name is Dana Whitfield.',
  preference: 'I prefer text messages to phone calls.',
  request: 'I need to reschedule my appointment.',
  yesterday: 'I moved to a new house yesterday.',
  'changed-mind': 'I prefer phone calls to text messages.',
  'stop-calling': 'Please stop calling me.',
  yes: 'Yes.',
  hello: 'Hello?',
  goodbye: 'Thank you, goodbye.',
} as const;

export const PHRASES = { ...AGENT_PHRASES, ...CALLER_PHRASES } as const;
export type PhraseName = keyof typeof PHRASES;
export const PHRASE_NAMES = Object.keys(PHRASES) as PhraseName[];

/** The phrase's file: a mono 8 kHz µ-law WAV. */
export function phrasePath(name: PhraseName): string {
  const beside = fileURLToPath(new URL(`${name}.wav`, import.meta.url));
  if (existsSync(beside)) return beside;
  // Compiled code runs from dist/, and the audio stays with the source.
  return fileURLToPath(new URL(`../../../sandbox/phrases/${name}.wav`, import.meta.url));
}

const files = new Map<PhraseName, Buffer>();

/** The phrase as a phone line carries it: 8 bytes of µ-law a millisecond. The copy is yours. */
export function phraseMulaw(name: PhraseName): Uint8Array {
  const file = files.get(name) ?? readFileSync(phrasePath(name));
  files.set(name, file);
  const start = file.indexOf('data') + 8;
  return new Uint8Array(file.subarray(start, start + file.readUInt32LE(start - 4)));
}
