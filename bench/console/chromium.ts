import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
/** Whatever a page or the browser itself asks for, only this machine is reached. */
const LOOPBACK_ONLY = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost';

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

async function packagedChromium(): Promise<string> {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('The packaged one runs on x64 Linux only');
  }
  const { default: packaged } = await import('@sparticuz/chromium');
  return packaged.executablePath();
}

/** The first Chromium on `searchPath` that starts, or else the one that comes with the packages. */
export async function launchChromium(searchPath = '', flags: string[] = []): Promise<Browser> {
  const { chromium } = await import('playwright-core');
  const folders = searchPath.split(delimiter).filter(Boolean);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  // Chromium refuses to start as root with its sandbox on. Anyone else keeps it.
  const chromiumSandbox = process.getuid?.() !== 0;
  const failures: string[] = [];
  // One on PATH may be only a stub that asks for a snap to be installed.
  for (const installed of [...[...onPath, MAC_CHROME].filter(isExecutable), null]) {
    try {
      const executablePath = installed ?? (await packagedChromium());
      const args = [LOOPBACK_ONLY, '--disable-background-networking', ...flags];
      return await chromium.launch({ executablePath, args, chromiumSandbox });
    } catch (error) {
      failures.push(`${installed ?? '@sparticuz/chromium'}: ${String(error)}`);
    }
  }
  throw new Error(`No Chromium starts. Install one, and put it on PATH.\n${failures.join('\n')}`);
}
