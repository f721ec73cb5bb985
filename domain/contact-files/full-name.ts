const TITLE = /^(mr|mrs|ms|miss|mx|dr|prof|rev|sra?)\.?$/i;
const SUFFIX = /^(jr|sr|ii|iii|iv|m\.?d|ph\.?d|dds|dmd|esq|cpa|rn|inc|llc|llp|ltd)\.?$/i;

export interface SplitName {
  firstName: string | null;
  lastName: string | null;
}

/** "Last, First" is turned round. Otherwise the first word is the first name, and no word moves. */
export function splitFullName(fullName: string): SplitName {
  const parts = fullName.split(/\s*,\s*/).filter(Boolean);
  const suffixes = parts.filter((part, index) => index > 0 && SUFFIX.test(part));
  const [head = '', ...given] = parts.filter((part, index) => index === 0 || !SUFFIX.test(part));
  const words = (given.length > 0 ? given.join(' ') : head).split(' ');
  const firstWords = given.length > 0 ? words.length : 1;
  const hasTitle = words.length > 1 && TITLE.test(words[0] ?? '');
  // An agent greets by the first name, and "Dr. Whitfield" has no better one.
  const keepsTitle = hasTitle && given.length === 0 && words.length === 2;
  const first = words.slice(hasTitle && !keepsTitle ? 1 : 0, firstWords + Number(hasTitle));
  const last = given.length > 0 ? [head] : words.slice(1 + Number(hasTitle));
  return {
    firstName: first.join(' ') || null,
    lastName: [last.join(' '), ...suffixes].filter(Boolean).join(', ') || null,
  };
}
