import { readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { messageOf } from '../domain/errors.js';
import { UserError } from './user-error.js';

export type Environment = Record<string, string | undefined>;

/** The process's environment over the `.env` file's. A blank value counts as not set. */
export function readEnvironment(own: Environment = process.env, file = '.env'): Environment {
  const entries = [...Object.entries(readEnvFile(file)), ...Object.entries(own)];
  const trimmed = entries.map(([name, value]) => [name, value?.trim()] as const);
  return Object.fromEntries(trimmed.filter(([, value]) => value));
}

function readEnvFile(file: string): Environment {
  try {
    return parseEnv(settingLines(decode(readFileSync(file)))) as Environment;
  } catch (error) {
    // Python users often have a folder of this name.
    if (['ENOENT', 'EISDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return {};
    throw new UserError(`${file} cannot be read: ${messageOf(error)}`);
  }
}

/** Windows editors and PowerShell write UTF-16, or put a byte-order mark before UTF-8. */
function decode(bytes: Buffer): string {
  const littleEndian = (bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0;
  const bigEndian = (bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0;
  const encoding = littleEndian ? 'utf-16le' : bigEndian ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

/** Node's parser glues a line that sets nothing, such as a title, to the name on the next. */
function settingLines(text: string): string {
  return text
    .split(/\r\n|\r|\n/)
    .map((line) => line.trim().replace(/^(?:export\s+)?(\w+)\s*=\s*/, '$1='))
    .filter((line) => /^\w+=./.test(line))
    .join('\n');
}
