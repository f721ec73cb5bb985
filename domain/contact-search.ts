import { AsYouType, isSupportedCountry, parseDigits } from 'libphonenumber-js';
import { z } from 'zod';
import { parsePhoneNumber, plainPhoneText } from './phone-number.js';

/** Each word costs a look-up. */
const MAX_WORDS = 12;

export const contactQuerySchema = z
  .string()
  .trim()
  .max(200)
  .refine((query) => searchWords(query).length <= MAX_WORDS, `Must be at most ${MAX_WORDS} words`)
  .meta({ description: 'All or part of a name or number' });

/** The words of a search. `Whitfield, Dana` has two, and so has `O’Brien` with either apostrophe. */
export function searchWords(query: string): string[] {
  return query.normalize().match(/[^\s,'’]+/g) ?? [query];
}

/** What a stored E.164 number would contain if `text` is all or part of it; none if it is no number. */
export function numberFragments(text: string, defaultCountry: string): string[] {
  const plain = plainPhoneText(text);
  const digits = parseDigits(plain);
  if (!digits || !/^[\p{Nd}\s+()./-]+$/u.test(plain)) return [];
  // A number's start is typed with a trunk prefix that E.164 lacks: 020 7946 is +44207946.
  const typed = new AsYouType(isSupportedCountry(defaultCountry) ? defaultCountry : undefined);
  typed.input(plain);
  const fragments = [digits, typed.getNumber()?.number, parsePhoneNumber(plain, defaultCountry)];
  return [...new Set(fragments.filter((fragment) => typeof fragment === 'string'))];
}
