/** Terms past this are left out: Whisper reads only about 220 tokens of a prompt. */
const MAX_HINT_CHARACTERS = 600;
/** Faster than anyone talks. */
const MAX_WORDS_PER_SECOND = 6;

const SOUND_TAGS = /\[[^\]]*\]|\([^)]*\)|\*[^*]*\*|[♪♫][^♪♫]*[♪♫]|[♪♫]|>>/g;
/** Models trained on subtitles write these over noise. */
const SUBTITLE_CREDITS =
  /^(thanks?( you)? for watching|gracias por ver( el video)?|(subtitles|subtítulos) .*amara org( community)?|you)$/;

export function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
}

/** The vocabulary as single lines of plain text, which every model accepts. */
export function hintTerms(vocabulary: string[]): string[] {
  const terms = vocabulary.map((term) => term.replace(/[<>\s\p{Cc}]+/gu, ' ').trim());
  let characters = 0;
  return [...new Set(terms)].filter((term) => {
    if (term === '' || characters + term.length > MAX_HINT_CHARACTERS) return false;
    characters += term.length + 2;
    return true;
  });
}

/** `es-MX` and `ES` both give `es`. */
export function hintLanguages(languages: string[]): string[] {
  const codes = languages.map((language) => /^[a-z]{2,3}\b/.exec(language.toLowerCase())?.[0]);
  return [...new Set(codes.filter((code) => code !== undefined))];
}

/**
 * Whether the text may be the hint read back: it is nothing but a run of the hint's words, or it
 * lists three of its terms in a row. A caller may say just that, so ask again without the hint.
 */
export function mayEchoHint(text: string, hint: string): boolean {
  const spaced = (part: string): string => ` ${wordsOf(part).join(' ')} `;
  const heard = spaced(text);
  if (heard.trim() === '') return false;
  const parts = hint.split(/[,.:] /);
  return (
    spaced(hint).includes(heard) ||
    parts.some((_, i) => i >= 2 && heard.includes(spaced(parts.slice(i - 2, i + 1).join(' '))))
  );
}

/** Only what was said: no sound tags, dialogue dashes or subtitle credits. It may be empty. */
export function spokenText(text: string): string {
  const plain = text
    .replace(SOUND_TAGS, (tag) => (/^\(\d+\)$/.test(tag) ? tag : ' '))
    .replace(/\s+/g, ' ')
    .replace(/^[\s-]+|\s+$/g, '');
  const words = wordsOf(plain).join(' ');
  return words === '' || SUBTITLE_CREDITS.test(words) ? '' : plain;
}

/** Whether there are more words than fit in the time, as when a model gets stuck in a loop. */
export function isRunaway(text: string, seconds: number): boolean {
  return wordsOf(text).length > 1 + seconds * MAX_WORDS_PER_SECOND;
}

/** Whether two texts could be spellings of the same speech: half their letter pairs are shared. */
export function soundsLike(text: string, other: string): boolean {
  const pairsOf = (part: string): string[] => {
    const letters = [...wordsOf(part).join('')];
    return letters.slice(1).map((letter, i) => letters[i] + letter);
  };
  const [pairs, otherPairs] = [pairsOf(text), pairsOf(other)];
  const shared = pairs.filter((pair) => otherPairs.includes(pair)).length;
  return shared > 0 && 2 * shared >= Math.max(pairs.length, otherPairs.length);
}
