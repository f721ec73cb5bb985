export type Meaning = 'refusal' | 'question' | 'agreement' | 'unclear';

const QUESTION =
  /\?|^(?:what|when|where|which|who|why|how|(?:can|could|do|does|is|are|will) (?:i|you|it|we|there))\b/i;
const REFUSAL =
  /\b(?:not interested|no,? thanks?|no longer|never ?mind|wrong number|(?:don['’]?t|do not) (?:want|need))\b|^(?:no|nope|nah)\W*$/i;
const NEGATION = /\b(?:no(?! problem| worries)|not|cannot|can['’]?t|won['’]?t|doesn['’]?t)\b/i;
const ASSENT =
  /\b(?:yes|yeah|yep|sure|ok(?:ay)?|fine|great|perfect|works|sounds good|confirm(?:ed)?|see you)\b/i;
const TIME =
  /\b(?:(?:mon|tues|wednes|thurs|fri|satur|sun)day|today|tomorrow|noon|morning|afternoon|evening|\d{1,2}(?::\d\d| ?[ap]m)|at \d{1,2})\b/i;

export function meaningOf(words: string): Meaning {
  const text = words.trim();
  if (REFUSAL.test(text)) return 'refusal';
  if (QUESTION.test(text)) return 'question';
  // "Not Monday, but Tuesday works" agrees, and "I can't do Monday" does not.
  const agrees = (clause: string): boolean =>
    !NEGATION.test(clause) && (ASSENT.test(clause) || TIME.test(clause));
  return text.split(/[,.;!]|\bbut\b/i).some(agrees) ? 'agreement' : 'unclear';
}
