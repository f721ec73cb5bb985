import { resolve } from 'node:path';
import { defaultCacheDir } from './embedded/cache-dir.js';
import type { Environment } from './environment.js';
import { environmentSchema, missingCompanions, type RawSettings } from './settings-schema.js';
import { UserError } from './user-error.js';

export const DEFAULT_PORT = 3000;

export interface Settings extends RawSettings {
  dataDir: string;
  cacheDir: string;
  usesSandbox: boolean;
  transcriber: 'openai' | 'local';
}

export class SettingsError extends UserError {
  constructor(readonly problems: string[]) {
    super(problems.join('\n'));
  }
}

/** Throws one error that names every setting that is wrong. */
export function parseSettings(environment: Environment): Settings {
  const parsed = environmentSchema.safeParse(environment);
  const problems = [
    ...(parsed.error?.issues.map(({ path, message }) => `${path.join('.')} ${message}`) ?? []),
    ...missingCompanions(environment),
  ];
  if (!parsed.success || problems.length > 0) throw new SettingsError(problems);

  const raw = parsed.data;
  const usesSandbox = raw.TWILIO_ACCOUNT_SID === undefined;
  return {
    ...raw,
    usesSandbox,
    dataDir: resolve(raw.RINGBACK_DATA_DIR ?? `.ringback/${usesSandbox ? 'sandbox' : 'live'}`),
    cacheDir: defaultCacheDir(environment),
    transcriber: raw.TRANSCRIBER ?? (raw.OPENAI_API_KEY ? 'openai' : 'local'),
  };
}
