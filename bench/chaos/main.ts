import { randomInt } from 'node:crypto';
import { Argument, Command, InvalidArgumentError } from 'commander';
import { messageOf } from '../../domain/errors.js';
import { withStacks } from '../stack.js';
import { backupScenario } from './backup.js';
import { callsScenario, FEWEST_CALLS, FULL_CALLS, MOST_CALLS } from './calls/index.js';
import { Dice } from './dice.js';
import { FULL_SIZE, plansScenario } from './plans.js';
import { fails, formatCount, type Scenario } from './scenario.js';

const SCENARIOS: ReadonlyMap<string, Scenario> = new Map<string, Scenario>([
  ['plans', plansScenario(FULL_SIZE)],
  ['calls', (run) => callsScenario(calls)(run)],
  ['backup', backupScenario],
]);

function parseSeed(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

function parseCalls(text: string): number {
  const count = Number(text);
  if (/^\d+$/.test(text) && count >= FEWEST_CALLS && count <= MOST_CALLS) return count;
  throw new InvalidArgumentError(`It must be from ${FEWEST_CALLS} to ${MOST_CALLS}.`);
}

const command = new Command('npm run chaos --')
  .addArgument(
    new Argument('[scenario...]', 'all, if none is named').choices([...SCENARIOS.keys()]),
  )
  .option('--seed <number>', 'repeat the faults of an earlier run', parseSeed)
  .option('--calls <number>', 'how many calls the calls scenario places', parseCalls, FULL_CALLS)
  .parse();
const { seed = randomInt(1_000_000), calls } = command.opts<{ seed?: number; calls: number }>();

for (const [name, scenario] of SCENARIOS) {
  if (command.args.length > 0 && !command.args.includes(name)) continue;
  console.log(`\n${name}, seed ${seed}`);
  const startedAtMs = Date.now();
  const elapsed = (): string => `${Math.round((Date.now() - startedAtMs) / 1000)} s`;
  const report = (line: string): void => console.error(`  ${elapsed().padStart(5)}  ${line}`);
  try {
    const counts = await withStacks((newStack) =>
      scenario({ stack: newStack(), dice: new Dice(seed), report }),
    );
    console.log(`\n${counts.map(formatCount).join('\n')}\n  took ${elapsed()}`);
    if (counts.some(fails)) process.exitCode = 1;
  } catch (error) {
    console.error(`  failed: ${messageOf(error)}`);
    process.exitCode = 1;
  }
}
