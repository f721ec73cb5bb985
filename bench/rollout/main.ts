import { fork } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command, InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../../domain/errors.js';
import { Dice } from '../chaos/dice.js';
import { fails, formatCount } from '../chaos/scenario.js';
import { needProgram } from '../programs.js';
import { withStacks } from '../stack.js';
import { makeAuthority } from './caddy.js';
import { rollOut, type RolloutSize } from './scenario.js';

function parseCount(text: string): number {
  if (/^[1-9]\d{0,2}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 1 to 999.');
}

const { caddyFolder, ...size } = new Command('npm run check:rollout --')
  .option('--calls <number>', 'live calls', parseCount, 50)
  .option('--plans <number>', 'live plans', parseCount, 100)
  .addOption(new Option('--caddy-folder <path>').hideHelp())
  .parse()
  .opts<RolloutSize & { caddyFolder?: string }>();

/** The sandbox must trust the proxy's certificate, and Node reads extra authorities only at start. */
async function runWithTrust(): Promise<boolean> {
  for (const name of ['caddy', 'docker-compose', 'psql'] as const) needProgram(name);
  const folder = mkdtempSync(join(tmpdir(), 'ringback-caddy-'));
  try {
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: await makeAuthority(folder) };
    const args = [...process.argv.slice(2), '--caddy-folder', folder];
    const child = fork(fileURLToPath(import.meta.url), args, { env });
    for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill());
    return (await once(child, 'exit'))[0] === 0;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function run(folder: string): Promise<boolean> {
  const startedAtMs = Date.now();
  const elapsed = (): string => `${Math.round((Date.now() - startedAtMs) / 1000)} s`;
  const report = (line: string): void => console.error(`  ${elapsed().padStart(5)}  ${line}`);
  const dice = new Dice(randomInt(1_000_000));
  const counts = await withStacks((newStack) =>
    rollOut({ stack: newStack(), dice, report }, size, folder),
  );
  console.log(`\n${counts.map(formatCount).join('\n')}\n  took ${elapsed()}`);
  return !counts.some(fails);
}

const passed = await (caddyFolder ? run(caddyFolder) : runWithTrust()).catch((error: unknown) => {
  console.error(messageOf(error));
  return false;
});
// After a failure, callers may still be on the line.
process.stdout.write('', () => process.exit(passed ? 0 : 1));
