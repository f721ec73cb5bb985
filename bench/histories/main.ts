import { WorkflowNotFoundError, type WorkflowHandle } from '@temporalio/client';
import { Argument, Command } from 'commander';
import { messageOf } from '../../domain/errors.js';
import { Cluster } from '../cluster.js';
import { until, withStacks } from '../stack.js';
import { saveHistory } from './saved-history.js';
import { STORIES } from './stories.js';

const allTypes = [...new Set([...STORIES.values()].flatMap(({ types }) => types))];
const { args } = new Command('npm run histories --')
  .addArgument(new Argument('[workflow...]', 'all, if none is named').choices(allTypes))
  .parse();
const isWanted = (type: string): boolean => args.length === 0 || args.includes(type);

function typeOnceClosed(handle: WorkflowHandle): Promise<string> {
  const find = async (): Promise<string | undefined> => {
    const found = await handle.describe().catch((error: unknown) => {
      if (!(error instanceof WorkflowNotFoundError)) throw error;
    });
    return found?.closeTime && found.type;
  };
  return until(`${handle.workflowId} to close`, find, { everyMs: 100, timeoutMs: 60_000 });
}

try {
  await withStacks(async (newStack) => {
    const cluster = await Cluster.start(newStack());
    await cluster.startWorker();
    for (const [name, story] of STORIES) {
      if (!story.types.some(isWanted)) continue;
      cluster.sandbox.openai.reset();
      cluster.sandbox.twilio.clearFaults();
      for (const workflowId of await story.play(cluster, await cluster.newBusiness())) {
        const handle = cluster.temporal.workflow.getHandle(workflowId);
        const type = await typeOnceClosed(handle);
        if (isWanted(type))
          console.log(saveHistory(`${type}.${name}`, await handle.fetchHistory()));
      }
    }
  });
} catch (error) {
  console.error(`Recording failed: ${messageOf(error)}`);
  process.exitCode = 1;
}
