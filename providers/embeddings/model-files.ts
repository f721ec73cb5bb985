import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, rm } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { messageOf } from '../../domain/errors.js';
import { download } from '../local/download.js';
import { ProviderError } from '../provider-error.js';

export const EMBEDDING_MODEL = 'all-MiniLM-L6-v2';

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

export type ModelPaths = Record<keyof typeof FILES, string>;

export interface ModelFileOptions {
  cacheDir: string;
  report(line: string): void;
  /** A mirror of huggingface.co. */
  hubUrl?: string;
}

/** Downloads each file that is missing or damaged. */
export async function ensureModelFiles(
  options: ModelFileOptions,
  signal: AbortSignal,
): Promise<ModelPaths> {
  const { cacheDir, hubUrl = HUB_URL } = options;
  const folder = resolve(cacheDir, 'models', EMBEDDING_MODEL);
  const pathOf = ({ name }: PinnedFile): string => join(folder, basename(name));
  const names = Object.values(FILES).map(({ name }) => name);
  const advice = `Without access, copy ${names.join(', ')} from Xenova/${EMBEDDING_MODEL} into ${folder}. Keyword search works meanwhile.`;

  let isAnnounced = false;
  for (const file of Object.values(FILES)) {
    if (await isIntact(pathOf(file), file)) continue;
    if (!isAnnounced) {
      options.report(`Downloading ${EMBEDDING_MODEL} from ${new URL(hubUrl).host} (23 MB, once)`);
    }
    isAnnounced = true;
    const url = `${hubUrl}/Xenova/${EMBEDDING_MODEL}/resolve/main/${file.name}`;
    await install(url, pathOf(file), file, advice, signal).catch((error: unknown) => {
      signal.throwIfAborted();
      if (error instanceof ProviderError) {
        throw new ProviderError(error.message.replace(/Without access.*/, advice), error.failure);
      }
      throw new ProviderError(`Could not install ${url}: ${messageOf(error)}. ${advice}`, {
        provider: 'local',
        retryable: true,
        code: 'install_failed',
      });
    });
  }
  return {
    weights: pathOf(FILES.weights),
    tokenizer: pathOf(FILES.tokenizer),
    tokenizerConfig: pathOf(FILES.tokenizerConfig),
  };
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
