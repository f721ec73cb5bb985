export interface SpokenName {
  first: string;
  last: string | null;
}

const INTRODUCTION =
  /\b(?:(my name(?: is|['’]s)|(?:hi|hello|hey)[,.!]? this is)|this is)[,:]? (?=(\p{L}[\p{L}'’-]{0,40})(?: (\p{L}[\p{L}'’-]{0,40}))?)/giu;
const NOT_A_NAME =
  /^(?:i(?:['’]\w+)?|a|an|the|and|but|so|not|my|your|it|is|from|with|at|in|on|of|for|to|about|here|again|just|very|really|calling|speaking|regarding|urgent|please|thanks?|how|can|could)$/i;

/** The first name given as "my name is…" or "this is…". */
export function spokenName(text: string): SpokenName | null {
  for (const [, clearCue, first = '', last] of text.matchAll(INTRODUCTION)) {
    // A bare "this is" also starts "this is ridiculous", so there only a capital marks a name.
    if (NOT_A_NAME.test(first) || (!clearCue && !isCapitalised(first))) continue;
    const hasLast =
      last && !NOT_A_NAME.test(last) && (isCapitalised(last) || !isCapitalised(first));
    return { first: asName(first), last: hasLast ? asName(last) : null };
  }
  return null;
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

function isCapitalised(word: string): boolean {
  return /^\p{Lu}/u.test(word);
}

function asName(word: string): string {
  return capitalise(word === word.toUpperCase() ? word.toLowerCase() : word);
}
