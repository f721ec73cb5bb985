const SPOKEN_FORMS = new Map([
  ['mr', 'mister'],
  ['mrs', 'missus'],
  ['dr', 'doctor'],
  ['ok', 'okay'],
  ...'zero one two three four five six seven eight nine ten'
    .split(' ')
    .map((word, digit) => [String(digit), word] as const),
]);

/** The words of a text, without case or punctuation, and with short forms as they are spoken. */
export function normalisedWords(text: string): string[] {
  const plain = text.normalize('NFKC').toLowerCase().replace(/['’]/g, '');
  return (plain.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).map((word) => SPOKEN_FORMS.get(word) ?? word);
}

/** Words replaced, left out and added, as a share of the reference's words. It can pass 1. */
export function wordErrorRate(reference: string, heard: string): number {
  const expected = normalisedWords(reference);
  const actual = normalisedWords(heard);
  let above = Array.from({ length: actual.length + 1 }, (_, added) => added);
  for (const [i, word] of expected.entries()) {
    const row = [i + 1];
    for (const [j, other] of actual.entries()) {
      row.push(Math.min(above[j]! + (word === other ? 0 : 1), above[j + 1]! + 1, row[j]! + 1));
    }
    above = row;
  }
  return above[actual.length]! / Math.max(1, expected.length);
}
