import { InjectQueue, Processor, WorkerHost } from '@nestjs/bullmq';
import type { OnApplicationBootstrap } from '@nestjs/common';
import type { Job, Queue } from 'bullmq';
import { ReadingPool } from '#reading';
import { describeError, log, outageLogger } from '#service';
import { sql } from '../store/sql.js';
import { Store } from '../store/store.js';
import { Pipeline } from './pipeline.js';

export const INTAKE_QUEUE = 'archive-intake';

const CATCH_UP = { everyMs: 10_000, tasks: 1000 };
const OPTIONS = { concurrency: 2, lockDuration: 8000, lockRenewTime: 2000, stalledInterval: 2000 };

/** Runs tasks through BullMQ, which sees only their ids. An open task that the queue has lost is added again. */
@Processor(INTAKE_QUEUE, OPTIONS)
export class IntakeQueue extends WorkerHost implements OnApplicationBootstrap {
  readonly #logOutage = outageLogger('queue');
  #adding = false;

  constructor(
    @InjectQueue(INTAKE_QUEUE) private readonly queue: Queue,
    private readonly store: Store,
    private readonly pipeline: Pipeline,
    private readonly pool: ReadingPool,
  ) {
    super();
  }

  onApplicationBootstrap(): void {
    this.queue.on('error', this.#logOutage);
    this.worker.on('error', this.#logOutage);
    const catchUp = (): void => void this.catchUp().catch(this.#logOutage);
    setInterval(catchUp, CATCH_UP.everyMs).unref();
    catchUp();
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.worker.close();
    await this.pool.close();
  }

  /** Does not wait: the tasks are stored, so nothing is lost if the queue is down. */
  add(taskIds: string[]): void {
    this.enqueue(taskIds).catch(this.#logOutage);
  }

  async process(job: Job): Promise<void> {
    await this.pipeline
      .run(job.id!)
      .catch((error: unknown) => log.warn({ error: describeError(error) }, 'intake interrupted'));
  }

  private async enqueue(taskIds: string[]): Promise<void> {
    const jobs = taskIds.map((jobId) => ({
      name: 'intake',
      data: {},
      opts: { jobId, removeOnComplete: true, removeOnFail: true },
    }));
    if (jobs.length > 0) await this.queue.addBulk(jobs);
  }

  private async catchUp(): Promise<void> {
    if (this.#adding) return;
    this.#adding = true;
    try {
      const open = sql`SELECT task_id FROM archive_tasks WHERE date_done IS NULL ORDER BY id LIMIT ${CATCH_UP.tasks}`;
      await this.enqueue((await this.store.rows<{ task_id: string }>(open)).map(({ task_id }) => task_id));
    } finally {
      this.#adding = false;
    }
  }
}
