import { InjectQueue } from '@nestjs/bullmq';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { Queue } from 'bullmq';
import { Gauge } from 'prom-client';
import { EXPRESS_QUEUE, JobStore, ORDINARY_QUEUE, queueOptionsFor, type JobHandle, type QueuedJob } from '#jobs';
import { outageLogger, probe } from '#service';

const SCRAPE_MS = 2000;

/** The gateway's end of BullMQ. */
@Injectable()
export class JobQueues implements OnModuleInit {
  constructor(
    @InjectQueue(EXPRESS_QUEUE) private readonly express: Queue<QueuedJob>,
    @InjectQueue(ORDINARY_QUEUE) private readonly ordinary: Queue<QueuedJob>,
    private readonly store: JobStore,
  ) {}

  async onModuleInit(): Promise<void> {
    const logOutage = outageLogger('queue');
    await Promise.all([this.express, this.ordinary].map((queue) => queue.on('error', logOutage).waitUntilReady()));
    for (const size of ['jobs', 'bytes'] as const) {
      const gauge: Gauge = new Gauge({
        name: `biomapi_queue_${size}`,
        help: `The ${size} accepted and not yet ended, over all replicas.`,
        collect: async () => gauge.set((await probe(SCRAPE_MS, this.store.backlog()))?.[size] ?? NaN),
      });
    }
  }

  /** Adding a job that is still there changes nothing. */
  async add(job: QueuedJob, priority: number): Promise<void> {
    await (job.express ? this.express : this.ordinary).add('read', job, { ...queueOptionsFor(job), priority });
  }

  /** Only for a job that no worker has started: one that has may need to tidy up after itself. */
  async remove({ run }: JobHandle): Promise<void> {
    await Promise.all([this.express.remove(run), this.ordinary.remove(run)]);
  }

  async hasWorkers(): Promise<boolean> {
    return (await this.ordinary.getWorkersCount()) > 0;
  }
}
