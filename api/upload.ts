import { buffer } from 'node:stream/consumers';
import type { Request, Response } from 'express';
import type { UploadedFile } from '../providers/documents/document-text.js';
import { OTHER_FIELDS_BYTES, withForm, type UploadLimit } from './form-stream.js';
import { readJsonBody } from './json-body.js';

export type { UploadLimit };

/** JSON may write a two-byte letter as a six-byte escape. */
const JSON_GROWTH = 3;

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

function readForm(request: Request, limit: UploadLimit): Promise<Upload> {
  return withForm(request, limit, async (file, fields) => ({
    file: file && { name: file.name, bytes: await buffer(file.bytes) },
    body: await fields,
  }));
}
