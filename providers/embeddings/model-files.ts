import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, rm } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { messageOf } from '../../domain/errors.js';
import { download } from '../local/download.js';
import { ProviderError } from '../provider-error.js';

export const EMBEDDING_MODEL = 'all-MiniLM-L6-v2';

const REPOSITORY = `Xenova/${EMBEDDING_MODEL}`;
const HUB_URL = 'https://huggingface.co';
const STALL_MS = 20_000;

/** Other weights would give vectors that cannot be compared with the stored ones. */
const FILES = {
  tokenizerConfig: {
    name: 'tokenizer_config.json',
    sha256: '9261e7d79b44c8195c1cada2b453e55b00aeb81e907a6664974b4d7776172ab3',
  },
  tokenizer: {
    name: 'tokenizer.json',
    sha256: 'da0e79933b9ed51798a3ae27893d3c5fa4a201126cef75586296df9b4d2c62a0',
  },
  weights: {
    name: 'onnx/model_quantized.onnx',
    sha256: 'afdb6f1a0e45b715d0bb9b11772f032c399babd23bfc31fed1c170afc848bdb1',
  },
};
type PinnedFile = (typeof FILES)['weights'];

const NAMES = Object.values(FILES).map(({ name }) => name);
const WHAT_IT_NEEDS = `That folder needs ${NAMES.join(', ')} from ${REPOSITORY}. Keyword search works meanwhile.`;

export type ModelPaths = Record<keyof typeof FILES, string>;

export interface ModelFileOptions {
  cacheDir: string;
  /** The user's own copy of the model. It is only read, and nothing is downloaded. */
  modelDir?: string;
  report(line: string): void;
  /** A mirror of huggingface.co. */
  hubUrl?: string;
}

export async function ensureModelFiles(
  options: ModelFileOptions,
  signal: AbortSignal,
): Promise<ModelPaths> {
  const { modelDir } = options;
  const pathOf = (file: PinnedFile): Promise<string> =>
    modelDir === undefined ? cachedFile(options, file, signal) : ownFile(modelDir, file);
  return {
    tokenizerConfig: await pathOf(FILES.tokenizerConfig),
    tokenizer: await pathOf(FILES.tokenizer),
    weights: await pathOf(FILES.weights),
  };
}

/** The folder may be laid out as the hub's repository is, or hold the files side by side. */
async function ownFile(folder: string, file: PinnedFile): Promise<string> {
  const paths = [file.name, basename(file.name)].map((name) => resolve(folder, name));
  for (const path of paths) if (await isIntact(path, file).catch(() => false)) return path;
  const problem = paths.some((path) => existsSync(path))
    ? `its ${file.name} is unreadable, or its SHA-256 is not ${file.sha256}`
    : `it has no ${file.name}`;
  throw new ProviderError(`EMBEDDING_MODEL_DIR cannot be used: ${problem}. ${WHAT_IT_NEEDS}`, {
    provider: 'local',
    retryable: false,
    code: 'invalid_model',
  });
}

/** Downloads it if it is missing or damaged. */
async function cachedFile(
  options: ModelFileOptions,
  file: PinnedFile,
  signal: AbortSignal,
): Promise<string> {
  const { cacheDir, hubUrl = HUB_URL } = options;
  const path = resolve(cacheDir, 'models', EMBEDDING_MODEL, basename(file.name));
  if (await isIntact(path, file)) return path;
  if (file === FILES.weights) {
    options.report(`Downloading ${EMBEDDING_MODEL} from ${new URL(hubUrl).host} (23 MB, once)`);
  }
  const url = `${hubUrl}/${REPOSITORY}/resolve/main/${file.name}`;
  const advice = `Without access, set EMBEDDING_MODEL_DIR. ${WHAT_IT_NEEDS}`;
  await install(url, path, file, advice, signal).catch((error: unknown) => {
    signal.throwIfAborted();
    if (error instanceof ProviderError) throw error;
    throw new ProviderError(`Could not install ${url}: ${messageOf(error)}. ${advice}`, {
      provider: 'local',
      retryable: true,
      code: 'install_failed',
    });
  });
  return path;
}

async function install(
  url: string,
  path: string,
  file: PinnedFile,
  advice: string,
  signal: AbortSignal,
): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const partPath = `${path}.part-${randomUUID()}`;
  try {
    const options = { signal, stallMs: STALL_MS, advice };
    await download(url, partPath, options);
    if (!(await isIntact(partPath, file))) throw new Error(`its SHA-256 is not ${file.sha256}`);
    await rename(partPath, path);
  } finally {
    await rm(partPath, { force: true });
  }
}

async function isIntact(path: string, { sha256 }: PinnedFile): Promise<boolean> {
  if (!existsSync(path)) return false;
  // Web Crypto hashes on another thread, away from the audio of live calls.
  const digest = await crypto.subtle.digest('SHA-256', await readFile(path));
  return Buffer.from(digest).toString('hex') === sha256;
}
