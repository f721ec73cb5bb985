import type { FileHandle } from 'node:fs/promises';
import { z } from 'zod';

const MAX_INDEX_BYTES = 16 * 2 ** 20;
const VALUE_BYTES = { F32: 4, F16: 2 };

const count = z.int().min(0);
const entrySchema = z
  .object({
    dtype: z.enum(['F32', 'F16']),
    shape: z.array(count),
    data_offsets: z.tuple([count, count]),
  })
  .refine(
    ({ dtype, shape, data_offsets: [start, end] }) =>
      end - start === shape.reduce((bytes, size) => bytes * size, VALUE_BYTES[dtype]),
  );

export interface Tensor {
  name: string;
  type: 'F32' | 'F16';
  shape: number[];
  offset: number;
  bytes: number;
}

export async function listTensors(file: FileHandle): Promise<Tensor[]> {
  const indexBytes = Number((await readExactly(file, 0, 8)).readBigUInt64LE());
  if (indexBytes > MAX_INDEX_BYTES) throw wrongFormat();
  const text = (await readExactly(file, 8, indexBytes)).toString();
  return Object.entries(parseIndex(text))
    .filter(([name]) => name !== '__metadata__')
    .map(([name, entry]) => {
      const { data } = entrySchema.safeParse(entry);
      if (!data) throw new Error(`the weights ${name} are not F32 or F16 values of their shape`);
      const { dtype, shape, data_offsets: range } = data;
      const offset = 8 + indexBytes + range[0];
      return { name, type: dtype, shape, offset, bytes: range[1] - range[0] };
    });
}

function parseIndex(text: string): Record<string, unknown> {
  try {
    return z.record(z.string(), z.unknown()).parse(JSON.parse(text));
  } catch {
    throw wrongFormat();
  }
}

function wrongFormat(): Error {
  return new Error('the weights are not in safetensors format');
}

/** Small pieces keep memory flat, and let live calls in the same process have their turn. */
export async function* readTensor(
  file: FileHandle,
  tensor: Tensor,
  type: Tensor['type'],
): AsyncGenerator<Uint8Array> {
  const pieceBytes = 2 ** 20;
  for (let done = 0; done < tensor.bytes; done += pieceBytes) {
    const length = Math.min(pieceBytes, tensor.bytes - done);
    const piece = await readExactly(file, tensor.offset + done, length);
    if (type === tensor.type) yield piece;
    else if (type === 'F16') yield new Uint8Array(narrow(new Uint32Array(piece.buffer)).buffer);
    else yield new Uint8Array(Float32Array.from(new Uint16Array(piece.buffer), widen).buffer);
  }
}

async function readExactly(file: FileHandle, offset: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, offset);
  if (bytesRead < length) throw new Error('the weights are cut off');
  return buffer;
}

/** From the bits of float32 values to those of the nearest float16. */
function narrow(singles: Uint32Array): Uint16Array {
  const halves = new Uint16Array(singles.length);
  for (let i = 0; i < singles.length; i++) {
    const bits = singles[i]!;
    const exponent = ((bits >>> 23) & 0xff) - 112;
    const fraction = bits & 0x7fffff;
    let magnitude = 0;
    if (exponent > 0) magnitude = Math.min(0x7bff, (exponent << 10) + ((fraction + 0x1000) >> 13));
    else if (exponent > -11) magnitude = (((fraction | 0x800000) >> (13 - exponent)) + 1) >> 1;
    halves[i] = ((bits >>> 16) & 0x8000) | magnitude;
  }
  return halves;
}

function widen(half: number): number {
  const exponent = (half >> 10) & 0x1f;
  const fraction = half & 0x3ff;
  const magnitude =
    exponent === 0 ? fraction * 2 ** -24 : (0x400 + fraction) * 2 ** (exponent - 25);
  return half & 0x8000 ? -magnitude : magnitude;
}
