import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { ProviderError } from '../provider-error.js';
import { download } from './download.js';
import { convertToGgml, GGML_MAGIC, SOURCE_FILES } from './ggml.js';

export const WHISPER_SIZES = ['tiny', 'base', 'small', 'medium'].flatMap((size) => [
  size,
  `${size}.en`,
]);

const HUB_URL = 'https://huggingface.co';
const STALL_MS = 60_000;
/** Far longer than a live download may stall. */
const ABANDONED_MS = 10 * 60_000;

export interface WeightsOptions {
  /** A Whisper size, or the path of a ggml file. */
  model: string;
  cacheDir: string;
  report(line: string): void;
  /** A mirror of huggingface.co. */
  hubUrl?: string;
  stallMs?: number;
}

export function weightsPath({
  model,
  cacheDir,
}: Pick<WeightsOptions, 'model' | 'cacheDir'>): string {
  return WHISPER_SIZES.includes(model)
    ? resolve(cacheDir, 'models', `ggml-whisper-${model}.bin`)
    : resolve(model);
}

/** Why the file at `path` is no Whisper model, or null when it looks like one. */
export async function weightsProblem(path: string): Promise<string | null> {
  const advice = `Set WHISPER_MODEL to one of ${WHISPER_SIZES.join(', ')}, or to a ggml file.`;
  try {
    const file = await open(path);
    const { buffer } = await file.read(Buffer.alloc(4), 0, 4, 0).finally(() => file.close());
    return buffer.readUInt32LE() === GGML_MAGIC ? null : `${path} is not a ggml file. ${advice}`;
  } catch (error) {
    return `${path} cannot be read (${(error as NodeJS.ErrnoException).code}). ${advice}`;
  }
}

/** Gives the path of the model's ggml file, which it downloads and converts if need be. */
export async function ensureWeights(options: WeightsOptions, signal: AbortSignal): Promise<string> {
  const path = weightsPath(options);
  if (WHISPER_SIZES.includes(options.model) && !existsSync(path)) {
    await install(path, options, signal).catch((error: unknown) => {
      signal.throwIfAborted();
      // Another process may have finished the same work meanwhile.
      if (existsSync(path)) return;
      if (error instanceof ProviderError) throw error;
      throw new ProviderError(
        `Could not install Whisper ${options.model} in ${dirname(path)}: ${(error as Error).message}`,
        { provider: 'local', retryable: true, code: 'install_failed' },
      );
    });
  }
  const problem = await weightsProblem(path);
  if (problem === null) return path;
  throw new ProviderError(problem, { provider: 'local', retryable: false, code: 'invalid_model' });
}

/** Each process works in a folder of its own, and the finished file appears in one rename. */
async function install(path: string, options: WeightsOptions, signal: AbortSignal): Promise<void> {
  const { model, hubUrl = HUB_URL, stallMs = STALL_MS } = options;
  await mkdir(dirname(path), { recursive: true });
  await removeAbandoned(path);
  const workDir = await mkdtemp(`${path}.part-`);
  try {
    options.report(`Downloading Whisper ${model} from ${new URL(hubUrl).host} (first use only)`);
    for (const name of Object.values(SOURCE_FILES)) {
      const url = `${hubUrl}/openai/whisper-${model}/resolve/main/${name}`;
      const onProgress = name === SOURCE_FILES.weights ? reportEveryTenth(options) : undefined;
      const advice = 'Without access, set WHISPER_MODEL to the path of a ggml file.';
      await download(url, join(workDir, name), { signal, stallMs, advice, onProgress });
    }
    await convertToGgml(workDir, join(workDir, 'ggml.bin'));
    await rename(join(workDir, 'ggml.bin'), path);
    options.report(`Whisper ${model} is ready`);
  } finally {
    await rm(workDir, { recursive: true, force: true });
  }
}

function reportEveryTenth(options: WeightsOptions): (bytes: number, total: number | null) => void {
  let reported = 0;
  return (bytes, total) => {
    const step = Math.floor(total ? (10 * bytes) / total : bytes / 50e6);
    if (step === reported) return;
    reported = step;
    const whole = total ? ` of ${Math.round(total / 1e6)}` : '';
    options.report(`Whisper ${options.model}: ${Math.round(bytes / 1e6)}${whole} MB`);
  };
}

/** Goes by age, as a process id means nothing in a cache that containers share. */
async function removeAbandoned(path: string): Promise<void> {
  for (const name of await readdir(dirname(path))) {
    if (!name.startsWith(`${basename(path)}.part-`)) continue;
    const folder = join(dirname(path), name);
    const entries = ['.', ...(await readdir(folder).catch(() => []))];
    const stats = await Promise.all(
      entries.map((entry) => stat(join(folder, entry)).catch(() => null)),
    );
    if (stats.every((entry) => entry && Date.now() - entry.mtimeMs > ABANDONED_MS)) {
      await rm(folder, { recursive: true, force: true });
    }
  }
}
