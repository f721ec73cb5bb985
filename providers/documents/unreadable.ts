import { Refusal } from '../../domain/errors.js';

export function unreadable(message: string): Refusal {
  return new Refusal('invalid', 'unreadable_file', message, [{ path: 'file', message }]);
}
