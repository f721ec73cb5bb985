import { randomUUID } from 'node:crypto';

/** Shaped like OpenAI's ids, and within the 32 characters that it allows for an item's. */
export function newId(prefix: string): string {
  return `${prefix}_${randomUUID().replaceAll('-', '').slice(0, 22)}`;
}
