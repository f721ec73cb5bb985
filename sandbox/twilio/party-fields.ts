import { parsePhoneNumberFromString } from 'libphonenumber-js';
import type { Fields } from './state.js';

/** One party's webhook fields under each of its names. What is unknown is sent empty, and signed. */
export function partyFields(number: string, ...names: string[]): Fields {
  const parsed = parsePhoneNumberFromString(number);
  const country = parsed?.country ?? (parsed?.countryCallingCode === '1' ? 'US' : '');
  return Object.fromEntries(
    names.flatMap((name) => [
      [name, number],
      [`${name}City`, ''],
      [`${name}State`, ''],
      [`${name}Zip`, ''],
      [`${name}Country`, country],
    ]),
  );
}
