/** Terms past this are left out: Whisper reads only about 220 tokens of a prompt. */
const MAX_HINT_CHARACTERS = 600;
/** Faster than anyone talks. */
const MAX_WORDS_PER_SECOND = 6;

/** About half of what slow speech has. */
const MIN_LETTERS_PER_SECOND = 4;

const SOUND_TAGS = /\[[^\]]*\]|\([^)]*\)|\*[^*]*\*|[♪♫][^♪♫]*[♪♫]|[♪♫]|>>/g;
const NO_VOICE = /[♪♫]|m[uú]si[ckq]|silence|blank/i;
/** Models trained on subtitles write these over noise. */
const SUBTITLE_CREDITS =
  /^(thanks?( you)? for watching|gracias por ver( el video)?|(subtitles|subtítulos) .*amara org( community)?|you)$/;

function wordsOf(text: string): string[] {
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

/** Whether the text has three of the hint's terms in a row. */
export function listsHint(text: string, hint: string): boolean {
  const heard = spaced(text);
  const terms = hint.split(/[,.:] /).filter((term) => wordsOf(term).length > 0);
  return terms.some(
    (_, i) => i >= 2 && heard.includes(spaced(terms.slice(i - 2, i + 1).join(' '))),
  );
}

/** The text may be the hint read back, or a caller who said just that: ask again without the hint. */
export function mayEchoHint(text: string, hint: string): boolean {
  return wordsOf(text).length > 0 && (spaced(hint).includes(spaced(text)) || listsHint(text, hint));
}

/** The hint's spelling stands only where the same few sounds were heard without it. */
export function settleEcho(hinted: string, unhinted: string, hint: string): string {
  return spaced(hint).includes(spaced(hinted)) && soundsLike(hinted, unhinted) ? hinted : unhinted;
}

function spaced(text: string): string {
  return ` ${wordsOf(text).join(' ')} `;
}

export function soundsLike(text: string, other: string): boolean {
  const pairsOf = (part: string): string[] => {
    const letters = [...wordsOf(part).join('')];
    return letters.slice(1).map((letter, i) => `${letters[i]}${letter}`);
  };
  const [pairs, otherPairs] = [pairsOf(text), pairsOf(other)];
  const shared = pairs.filter((pair) => otherPairs.includes(pair)).length;
  return shared > 0 && 2 * shared >= Math.max(pairs.length, otherPairs.length);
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

/** For a model whose other tags, such as `[inaudible]`, stand for speech and are worth keeping. */
export function isNoSpeech(text: string): boolean {
  const tags = text.match(SOUND_TAGS) ?? [];
  return spokenText(text) === '' && tags.every((tag) => NO_VOICE.test(tag));
}

/** Whether there are more words than fit in the time, as when a model gets stuck in a loop. */
export function isRunaway(text: string, seconds: number): boolean {
  return wordsOf(text).length > 1 + seconds * MAX_WORDS_PER_SECOND;
}

/** Whether there is too little in the text, repeats aside, for talk that fills the time. */
export function isSparse(text: string, seconds: number): boolean {
  return [...new Set(wordsOf(text))].join('').length < seconds * MIN_LETTERS_PER_SECOND;
}
