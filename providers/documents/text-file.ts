import { isUtf8 } from 'node:buffer';
import { invalidField } from '../../domain/errors.js';
import { unreadable } from './unreadable.js';

const BYTE_ORDER_MARKS = { efbbbf: 'utf-8', fffe: 'utf-16le', feff: 'utf-16be' };
const SAMPLE_BYTES = 1024;
const NOT_TEXT =
  'The file is not text, Markdown or PDF. Save it as one of those, with any text in UTF-8';

/** A text file's characters. `encoding` counts only where the file does not show its own. */
export function decodeText(bytes: Buffer, encoding?: string): string {
  const shown = encodingShownBy(bytes);
  if (!shown && bytes.includes(0)) throw unreadable(NOT_TEXT);
  const decoder = decoderFor(shown ?? encoding ?? 'utf-8');
  let text: string;
  try {
    // Without `stream`, some versions of Node read windows-1252 as Latin-1, which has no € or ’.
    text = decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    if (decoder.encoding !== 'utf-8') throw unreadable(`The file is not valid ${decoder.encoding}`);
    const fix = shown ? '' : ', or name its encoding in the field `encoding`, such as windows-1252';
    throw unreadable(`Line ${firstBadLine(bytes)} is not UTF-8. Save the file as UTF-8${fix}`);
  }
  if (text.includes('\0') || text.startsWith('{\\rtf')) throw unreadable(NOT_TEXT);
  // Old Windows tools end a file with Ctrl-Z.
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}

function encodingShownBy(bytes: Buffer): string | undefined {
  return encodingShownAtStart(bytes) ?? (isUtf8(bytes) && !bytes.includes(0) ? 'utf-8' : undefined);
}

/** What a byte order mark, or the zeros of UTF-16, say of a file that starts with these bytes. */
export function encodingShownAtStart(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 3);
  const marked = Object.entries(BYTE_ORDER_MARKS).find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  // In UTF-16, every other byte of Latin text is zero.
  const sample = [...bytes.subarray(0, SAMPLE_BYTES)];
  const isMostlyZero = (parity: number): boolean =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length > sample.length / 4;
  if (isMostlyZero(0) !== isMostlyZero(1)) return isMostlyZero(1) ? 'utf-16le' : 'utf-16be';
  return undefined;
}

function decoderFor(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw invalidField('encoding', 'This encoding is unknown. Name one such as windows-1252');
  }
}

function firstBadLine(bytes: Buffer): number {
  const text = bytes.toString('utf8');
  return text.slice(0, text.indexOf('\ufffd')).split(/\r\n?|\n/).length;
}
