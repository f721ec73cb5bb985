import busboy from 'busboy';
import type { Request, Response } from 'express';
import { invalidField, messageOf, Refusal } from '../domain/errors.js';
import type { UploadedFile } from '../providers/documents/document-text.js';
import { readJsonBody } from './json-body.js';

const MAX_FIELDS = 20;
/** JSON may write a two-byte letter as a six-byte escape. */
const JSON_GROWTH = 3;
const OTHER_FIELDS_BYTES = 1024 * 1024;

/** Marks a route that takes large content, as JSON or as a form with a part named `file`. */
export interface UploadLimit {
  maxBytes: number;
  tooLarge: () => Refusal;
}

export interface Upload {
  body: unknown;
  file?: UploadedFile;
}

export async function readUpload(
  request: Request,
  response: Response,
  limit: UploadLimit,
): Promise<Upload> {
  if (request.is('multipart/form-data')) return readForm(request, limit);
  const maxJsonBytes = limit.maxBytes * JSON_GROWTH + OTHER_FIELDS_BYTES;
  const body = await readJsonBody(request, response, maxJsonBytes).catch((error: unknown) => {
    throw (error as { status?: number }).status === 413 ? limit.tooLarge() : error;
  });
  return { body };
}

function readForm(request: Request, { maxBytes, tooLarge }: UploadLimit): Promise<Upload> {
  return new Promise((resolve, reject) => {
    const form = openForm(request, maxBytes);
    const fields = new Map<string, string>();
    let file: { name: string; chunks: Buffer[] } | undefined;
    let receivedBytes = 0;
    const refuse = (refusal: Refusal): void => {
      // The rest is read and dropped, since many clients read no reply until they have sent it all.
      request.unpipe(form).resume();
      reject(refusal);
    };
    const onError = (error: unknown): void => refuse(malformed(error));

    form.on('field', (name, value) => {
      if (name === 'file') refuse(invalidField('file', 'Send `file` as a file, with a file name'));
      fields.set(name, value);
    });
    form.on('file', (name, stream, { filename = '' }) => {
      stream.on('error', onError).on('limit', () => refuse(tooLarge()));
      if (file || name !== 'file')
        refuse(invalidField('file', 'Send one file, in the field `file`'));
      const chunks: Buffer[] = [];
      file = { name: filename, chunks };
      stream.on('data', (chunk: Buffer) => chunks.push(chunk));
    });
    form.on('fieldsLimit', () => onError(`it has more than ${MAX_FIELDS} fields`));
    form.on('error', onError).on('close', () => {
      const body = Object.fromEntries(fields);
      resolve({ body, file: file && { name: file.name, bytes: Buffer.concat(file.chunks) } });
    });
    request.on('error', onError).pipe(form);
    request.on('data', (chunk: Buffer) => {
      receivedBytes += chunk.length;
      if (receivedBytes > maxBytes + OTHER_FIELDS_BYTES) refuse(tooLarge());
    });
  });
}

function openForm({ headers }: Request, maxBytes: number): busboy.Busboy {
  // Busboy counts a part that reaches its limit as cut off. No field can reach its own.
  const limits = { fileSize: maxBytes + 1, fieldSize: Infinity, fields: MAX_FIELDS };
  try {
    return busboy({ headers, limits, defParamCharset: 'utf8' });
  } catch (error) {
    throw malformed(error);
  }
}

function malformed(cause: unknown): Refusal {
  return new Refusal('invalid', 'invalid_form', `The form cannot be read: ${messageOf(cause)}`);
}
