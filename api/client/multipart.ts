import { randomUUID } from 'node:crypto';
import type { StreamedBody } from './rest-client.js';

export interface SentFile {
  name: string;
  read(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** A form with one `file`, which is read only as fast as it is sent. Its fields come first. */
export function multipart(
  fields: Record<string, string | boolean | undefined>,
  file: SentFile,
): StreamedBody {
  const boundary = randomUUID();
  const head = (name: string): string =>
    `--${boundary}\r\nContent-Disposition: form-data; name="${name}"`;
  const fileName = encodeURIComponent(file.name.toWellFormed()).replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16)}`,
  );
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (const [name, value] of Object.entries(fields)) {
      if (value !== undefined) yield Buffer.from(`${head(name)}\r\n\r\n${value}\r\n`);
    }
    const type = 'Content-Type: application/octet-stream';
    yield Buffer.from(`${head('file')}; filename*=UTF-8''${fileName}\r\n${type}\r\n\r\n`);
    yield* file.read();
    yield Buffer.from(`\r\n--${boundary}--\r\n`);
  }
  return { contentType: `multipart/form-data; boundary=${boundary}`, chunks: chunks() };
}
