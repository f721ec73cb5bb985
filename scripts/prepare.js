// Installs and builds whatever is missing. It must run before any dependency is installed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isUpToDate, root } from './build-plan.js';

/** Resolves to whether dist/ is now current. Progress and errors go to stderr. */
export async function prepare() {
  if (isUpToDate()) return true;
  const child = spawn(process.execPath, [join(root, 'scripts/build.js')], {
    stdio: ['ignore', 2, 2],
  });
  const [code] = await once(child, 'exit');
  return code === 0;
}

const entry = process.argv[1];
if (entry && existsSync(entry) && realpathSync(entry) === fileURLToPath(import.meta.url)) {
  process.exitCode = (await prepare()) ? 0 : 1;
}
