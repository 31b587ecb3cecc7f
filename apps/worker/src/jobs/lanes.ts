import { InjectQueue, Processor, WorkerHost } from '@nestjs/bullmq';
import { Inject, Injectable, type BeforeApplicationShutdown, type OnApplicationBootstrap } from '@nestjs/common';
import type { Job, Queue } from 'bullmq';
import { EXPRESS_QUEUE, ORDINARY_QUEUE, type QueuedJob } from '#jobs';
import { describeError, log, outageLogger } from '#service';
import { SETTINGS, type Settings } from '#settings';
import { JobRunner } from './job-runner.js';
import { AFTER_OUTAGE_MS, RetryLater } from './retry-later.js';

const WORKER_OPTIONS = {
  autorun: false,
  // Short, so that a dead worker's job is taken up again within the time limit of /process. Heavy work runs elsewhere.
  lockDuration: 8000,
  lockRenewTime: 2000,
  stalledInterval: 2000,
  // Quarantine decides when a job has stalled too often, since it can tell a culprit from a bystander.
  maxStalledCount: 1000,
  runRetryDelay: AFTER_OUTAGE_MS,
  settings: {
    backoffStrategy: (_attempts: number, _type?: string, error?: Error): number =>
      error instanceof RetryLater ? error.delayMs : AFTER_OUTAGE_MS,
  },
};

@Injectable()
abstract class Lane extends WorkerHost implements OnApplicationBootstrap, BeforeApplicationShutdown {
  @Inject(SETTINGS) private readonly settings!: Settings;
  @Inject(JobRunner) private readonly runner!: JobRunner;
  protected abstract readonly queue: Queue;

  async process(job: Job<QueuedJob>): Promise<void> {
    try {
      await this.runner.attempt(job);
    } catch (error) {
      if (error instanceof RetryLater) throw error;
      log.warn({ error: describeError(error) }, 'attempt interrupted');
      throw new RetryLater(AFTER_OUTAGE_MS);
    }
  }

  async onApplicationBootstrap(): Promise<void> {
    const logOutage = outageLogger('queue');
    this.queue.on('error', logOutage);
    this.worker.on('error', logOutage);
    this.worker.concurrency = this.settings.WORKER_CONCURRENCY;
    await this.worker.waitUntilReady();
    // A worker whose loop has ended must not look alive, so a rejection is left to end the process.
    void this.worker.run();
  }

  /** Both lanes must stop taking jobs at once, not one after the other. */
  onModuleDestroy(): void {
    void this.worker.close();
  }

  beforeApplicationShutdown(): Promise<void> {
    return this.worker.close();
  }
}

@Processor(EXPRESS_QUEUE, WORKER_OPTIONS)
export class ExpressLane extends Lane {
  @InjectQueue(EXPRESS_QUEUE) protected readonly queue!: Queue;
}

@Processor(ORDINARY_QUEUE, WORKER_OPTIONS)
export class OrdinaryLane extends Lane {
  @InjectQueue(ORDINARY_QUEUE) protected readonly queue!: Queue;
}
