import type { RingbackProcess } from '../../cli/ringback-process.js';
import type { Cluster } from '../cluster.js';
import type { Dice } from './dice.js';

/** Two workers. One that is killed is replaced. */
export class WorkerPool {
  kills = 0;

  private constructor(
    private readonly cluster: Cluster,
    private readonly workers: [RingbackProcess, RingbackProcess],
  ) {}

  static async start(cluster: Cluster): Promise<WorkerPool> {
    const [one, other] = await Promise.all([cluster.startWorker(), cluster.startWorker()]);
    return new WorkerPool(cluster, [one.process, other.process]);
  }

  any(dice: Dice): RingbackProcess {
    return dice.pick(this.workers);
  }

  /** The worker that is running an activity of this workflow. */
  async busyWith(workflowId: string): Promise<RingbackProcess | undefined> {
    const { raw } = await this.cluster.temporal.workflow.getHandle(workflowId).describe();
    const identities = (raw.pendingActivities ?? []).map((activity) => activity.lastWorkerIdentity);
    return this.workers.find(({ pid }) => identities.some((name) => name?.startsWith(`${pid}@`)));
  }

  async killAndReplace(worker: RingbackProcess): Promise<void> {
    if (!worker.isRunning)
      throw new Error(`A worker died by itself:\n${worker.stderr.slice(-2000)}`);
    await worker.stop('SIGKILL');
    this.kills++;
    this.workers[this.workers.indexOf(worker)] = (await this.cluster.startWorker()).process;
  }
}
