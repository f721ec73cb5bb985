import type { Readable } from 'node:stream';
import busboy from 'busboy';
import type { Request } from 'express';
import { invalidField, messageOf, Refusal } from '../domain/errors.js';

const MAX_FIELDS = 20;
export const OTHER_FIELDS_BYTES = 1024 * 1024;

/** Marks a route that takes large content, as JSON or as a form with a part named `file`. */
export interface UploadLimit {
  maxBytes: number;
  tooLarge: () => Refusal;
  /** Unless set, a field may be as large as the file. */
  maxFieldBytes?: number;
}

export interface FormFile {
  name: string;
  bytes: Readable;
}

/** Hands `use` the file as it arrives. Fields may follow it, so they settle once it has been read. */
export async function withForm<T>(
  request: Request,
  { maxBytes, tooLarge, maxFieldBytes = Infinity }: UploadLimit,
  use: (file: FormFile | undefined, fields: Promise<Record<string, string>>) => Promise<T>,
): Promise<T> {
  const maxFormBytes = maxBytes + OTHER_FIELDS_BYTES;
  if (Number(request.headers['content-length']) > maxFormBytes) throw tooLarge();
  const form = openForm(request, maxBytes, maxFieldBytes);
  // The rest is read and dropped, since many clients read no reply until they have sent it all.
  const discard = (): void => void request.unpipe(form).resume();
  let refused: Refusal | undefined;
  let onFile: (file: FormFile) => void;
  const arrived = new Promise<FormFile>((resolve) => (onFile = resolve));

  const fields = new Promise<Record<string, string>>((resolve, reject) => {
    const values = new Map<string, string>();
    let bytes: Readable | undefined;
    let receivedBytes = 0;
    const refuse = (refusal: Refusal): void => {
      discard();
      reject((refused ??= refusal));
      // Later, as busboy goes on using the stream until its handler returns.
      process.nextTick(() => bytes?.destroy(refusal));
    };
    const onError = (error: unknown): void => refuse(malformed(error));

    form.on('field', (name, value, { valueTruncated }) => {
      if (name === 'file') refuse(invalidField('file', 'Send `file` as a file, with a file name'));
      if (valueTruncated) onError(`a field is longer than ${maxFieldBytes / 1024} KB`);
      values.set(name, value);
    });
    form.on('file', (name, stream, { filename = '' }) => {
      stream.on('error', onError).on('limit', () => refuse(tooLarge()));
      if (bytes || name !== 'file') {
        return refuse(invalidField('file', 'Send one file, in the field `file`'));
      }
      bytes = stream;
      onFile({ name: filename, bytes });
    });
    form.on('fieldsLimit', () => onError(`it has more than ${MAX_FIELDS} fields`));
    form.on('error', onError).on('close', () => resolve(Object.fromEntries(values)));
    request.on('error', onError).pipe(form);
    request.on('data', (chunk: Buffer) => {
      receivedBytes += chunk.length;
      if (receivedBytes > maxFormBytes) refuse(tooLarge());
    });
  });
  try {
    return await use(await Promise.race([arrived, fields.then(() => undefined)]), fields);
  } catch (error) {
    discard();
    throw refused ?? error;
  }
}

function openForm({ headers }: Request, maxBytes: number, fieldSize: number): busboy.Busboy {
  // Busboy counts a part that reaches its limit as cut off.
  const limits = { fileSize: maxBytes + 1, fieldSize, fields: MAX_FIELDS };
  try {
    return busboy({ headers, limits, defParamCharset: 'utf8' });
  } catch (error) {
    throw malformed(error);
  }
}

function malformed(cause: unknown): Refusal {
  return new Refusal('invalid', 'invalid_form', `The form cannot be read: ${messageOf(cause)}`);
}
