import { createHmac } from 'node:crypto';
import type { Fields } from './state.js';

// Not the SDK's function: the product checks with that one, and a shared mistake would cancel out.
export function sign(authToken: string, url: URL, fields: Fields = {}): string {
  const pairs = Object.keys(fields)
    .sort()
    .map((name) => `${name}${fields[name]}`);
  return createHmac('sha1', authToken)
    .update(url.origin + url.pathname + url.search + pairs.join(''))
    .digest('base64');
}
