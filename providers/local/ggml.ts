import { open, readFile, writeFile, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { listTensors, readTensor, type Tensor } from './safetensors.js';

export const GGML_MAGIC = 0x67676d6c;

/** What the conversion reads from a model's repository. */
export const SOURCE_FILES = {
  config: 'config.json',
  preprocessor: 'preprocessor_config.json',
  vocabulary: 'vocab.json',
  weights: 'model.safetensors',
} as const;

const HYPERPARAMETERS = [
  'vocab_size',
  'max_source_positions',
  'd_model',
  'encoder_attention_heads',
  'encoder_layers',
  'max_target_positions',
  'd_model',
  'decoder_attention_heads',
  'decoder_layers',
  'num_mel_bins',
] as const;
const TYPE_CODES = { F32: 0, F16: 1 };

const RENAMES: [string | RegExp, string][] = [
  [/^model\./, ''],
  ['.layers.', '.blocks.'],
  ['self_attn_layer_norm', 'attn_ln'],
  ['encoder_attn_layer_norm', 'cross_attn_ln'],
  ['final_layer_norm', 'mlp_ln'],
  ['self_attn', 'attn'],
  ['encoder_attn', 'cross_attn'],
  ['q_proj', 'query'],
  ['k_proj', 'key'],
  ['v_proj', 'value'],
  ['out_proj', 'out'],
  ['fc1', 'mlp.0'],
  ['fc2', 'mlp.2'],
  ['encoder.layer_norm', 'encoder.ln_post'],
  ['decoder.layer_norm', 'decoder.ln'],
  ['embed_positions.weight', 'positional_embedding'],
  ['embed_tokens', 'token_embedding'],
];

const configSchema = z.looseRecord(z.enum(HYPERPARAMETERS), z.int());
const preprocessorSchema = z.object({ mel_filters: z.array(z.array(z.number())).min(1) });
const vocabularySchema = z.record(z.string(), z.int());

/** Rewrites a Hugging Face Whisper model as the one file that whisper.cpp loads. */
export async function convertToGgml(sourceDir: string, target: string): Promise<void> {
  const weights = await open(join(sourceDir, SOURCE_FILES.weights));
  try {
    await writeFile(target, ggmlParts(sourceDir, weights), { flush: true });
  } finally {
    await weights.close();
  }
}

async function* ggmlParts(sourceDir: string, weights: FileHandle): AsyncGenerator<Uint8Array> {
  const readJson = async <T>(name: string, schema: z.ZodType<T>): Promise<T> =>
    schema.parse(JSON.parse(await readFile(join(sourceDir, name), 'utf8')));

  const config = await readJson(SOURCE_FILES.config, configSchema);
  yield int32s(GGML_MAGIC, ...HYPERPARAMETERS.map((name) => config[name]), TYPE_CODES.F16);

  const { mel_filters: filters } = await readJson(SOURCE_FILES.preprocessor, preprocessorSchema);
  yield int32s(filters.length, filters[0]!.length);
  yield new Uint8Array(Float32Array.from(filters.flat()).buffer);

  yield packVocabulary(await readJson(SOURCE_FILES.vocabulary, vocabularySchema));

  for (const tensor of await listTensors(weights)) {
    if (!tensor.name.startsWith('proj_out')) yield* packTensor(weights, tensor);
  }
}

function packVocabulary(ids: Record<string, number>): Uint8Array {
  // GPT-2's tokens spell each unprintable byte as a character from U+0100 up.
  const unprintable = Array.from({ length: 256 }, (_, byte) => byte).filter(
    (byte) => byte <= 0x20 || (byte >= 0x7f && byte <= 0xa0) || byte === 0xad,
  );
  const toByte = (letter: string): number =>
    unprintable[letter.charCodeAt(0) - 0x100] ?? letter.charCodeAt(0);
  const tokens = Object.entries(ids).sort(([, a], [, b]) => a - b);
  const packed = tokens.flatMap(([token]) => [
    int32s(token.length),
    Uint8Array.from(token, toByte),
  ]);
  return Buffer.concat([int32s(tokens.length), ...packed]);
}

async function* packTensor(weights: FileHandle, tensor: Tensor): AsyncGenerator<Uint8Array> {
  const name = RENAMES.reduce((text, [from, to]) => text.replace(from, to), tensor.name);
  const type = tensor.shape.length === 1 || name.endsWith('positional_embedding') ? 'F32' : 'F16';
  const shape = /conv\d\.bias$/.test(name) ? [...tensor.shape, 1] : tensor.shape;
  yield int32s(shape.length, name.length, TYPE_CODES[type], ...shape.toReversed());
  yield Buffer.from(name);
  yield* readTensor(weights, tensor, type);
}

function int32s(...values: number[]): Uint8Array {
  return new Uint8Array(Int32Array.from(values).buffer);
}
