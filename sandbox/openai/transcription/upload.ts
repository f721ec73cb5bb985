import busboy from 'busboy';
import type { Request } from 'express';
import { ApiError, invalid } from '../api-error.js';

const LARGEST_BODY_BYTES = 26_214_400;

export interface Upload {
  /** `name[]` fields as arrays and `name[key]` fields as objects. */
  fields: Record<string, unknown>;
  file: { name: string; bytes: Buffer } | null;
}

/** Reads the whole body even when it is too large, so that the client gets the refusal and not a broken pipe. */
export async function readUpload(request: Request): Promise<Upload> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    if (bytes <= LARGEST_BODY_BYTES) chunks.push(chunk);
  }
  if (bytes > LARGEST_BODY_BYTES) {
    const message = `Maximum content size limit (${LARGEST_BODY_BYTES}) exceeded (${bytes} bytes read)`;
    throw new ApiError({ type: 'server_error', message }, 413);
  }
  return parseForm(request, Buffer.concat(chunks)).catch(() => {
    throw invalid(null, 'Could not parse multipart form');
  });
}

function parseForm({ headers }: Request, body: Buffer): Promise<Upload> {
  return new Promise((resolve, reject) => {
    const fields = new Map<string, unknown>();
    let file: Upload['file'] = null;
    busboy({ headers, limits: { fieldSize: LARGEST_BODY_BYTES, fields: 1000 } })
      .on('field', (field, value) => {
        const [, name = field, key] = /^(\w+)\[(\w*)\]$/.exec(field) ?? [];
        const earlier = fields.get(name);
        if (key === undefined) fields.set(name, value);
        else if (key === '') fields.set(name, [earlier ?? [], value].flat());
        else fields.set(name, { ...(earlier as object), [key]: value });
      })
      .on('file', (field, stream, { filename }) => {
        const parts: Buffer[] = [];
        stream.on('data', (part: Buffer) => parts.push(part)).on('error', reject);
        stream.on('end', () => {
          if (field === 'file') file = { name: filename ?? '', bytes: Buffer.concat(parts) };
        });
      })
      .on('error', reject)
      .on('close', () => resolve({ fields: Object.fromEntries(fields), file }))
      .end(body);
  });
}
