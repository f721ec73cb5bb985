/** Longer runs are links and encoded data, which no caller says. */
const MAX_WORD_CHARACTERS = 40;

/** A text's words as documents and questions are compared: without case, accents or punctuation. */
export function searchWords(text: string): string[] {
  const folded = text
    .normalize('NFKD')
    .replace(/[\p{Mn}\p{Cf}]/gu, '')
    .toLowerCase()
    .replace(/['’]s\b/g, '');
  const words = folded.match(/[\p{L}\p{N}\p{Mc}]+/gu) ?? [];
  return words.filter((word) => word.length <= MAX_WORD_CHARACTERS);
}
