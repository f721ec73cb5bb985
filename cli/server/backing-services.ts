import { usePostgres, useSandbox, useTemporal, type EmbeddedOptions } from '../embedded/index.js';
import type { Settings } from '../settings.js';
import {
  embeddedTemporalAccess,
  ownTemporalAccess,
  type TemporalAccess,
} from '../temporal-access.js';
import type { Teardown } from './teardown.js';

export interface BackingServices {
  databaseUrl: string;
  temporal: TemporalAccess;
  sandboxUrl: string | null;
}

/** The services that the settings name, and embedded ones for the rest. */
export async function useBackingServices(
  settings: Settings,
  report: (line: string) => void,
  teardown: Teardown,
): Promise<BackingServices> {
  const { dataDir, cacheDir, TEMPORAL_CLI_PATH: temporalCliPath } = settings;
  const options = { dataDir, cacheDir, temporalCliPath, report };
  const releases: (() => Promise<void>)[] = [];
  teardown.add(() => Promise.all(releases.map((release) => release())));
  const use = async <Service extends { release: () => Promise<void> }>(
    start: (options: EmbeddedOptions) => Promise<Service>,
  ): Promise<Service> => {
    const service = await start(options);
    releases.push(service.release);
    return service;
  };

  const ownTemporal =
    settings.TEMPORAL_ADDRESS && ownTemporalAccess(settings, settings.TEMPORAL_ADDRESS);
  const starting = [
    Promise.resolve(settings.DATABASE_URL ?? use(usePostgres).then(({ url }) => url)),
    ownTemporal
      ? Promise.resolve(ownTemporal)
      : use(useTemporal).then(({ address, uiUrl }) => embeddedTemporalAccess(address, uiUrl)),
    settings.usesSandbox ? use(useSandbox).then(({ url }) => url) : Promise.resolve(null),
  ] as const;
  // If one fails, the others must still finish starting, or nothing would stop them.
  await Promise.allSettled(starting);
  const [databaseUrl, temporal, sandboxUrl] = await Promise.all(starting);
  return { databaseUrl, temporal, sandboxUrl };
}
