import type { JobStatus } from '#biometry';
import { openRedis, type Redis } from '#storage';
import {
  JOB_KEEP_MS,
  JobStore,
  type Admission,
  type Backlog,
  type EndStatus,
  type JobAccount,
  type JobHandle,
  type JobRecord,
  type JobWork,
  type NewJob,
  type QueueRoom,
} from './job-store.js';
import * as scripts from './redis-job-scripts.js';

const key = (name: string): string => `biomapi:jobs:${name}`;
const jobKey = (ref: string): string => key(`job:${ref}`);
const workKey = (run: string): string => key(`work:${run}`);
const [OPEN, BYTES, GEMINI_PAUSE, ENDED] = [key('open'), key('bytes'), key('gemini-pause'), key('ended')];

const UNCLAIMED_UPLOAD_MS = 60_000;

export class RedisJobStore extends JobStore {
  constructor(
    private readonly redis: Redis,
    private readonly url: string,
  ) {
    super();
  }

  async create(job: NewJob, room: QueueRoom, now: number): Promise<Admission> {
    const { ref, run, owner, account, deadline, eraseAt, ticket, upload } = job;
    // Written first, since Lua would copy the file several times while all of Redis waited.
    const work = workKey(run);
    const written = await this.redis.multi().hset(work, { ticket, upload }).pexpire(work, UNCLAIMED_UPLOAD_MS).exec();
    for (const [error] of written ?? []) if (error) throw error;

    const rank = await scripts.CREATE.run(
      this.redis,
      [jobKey(ref), work, OPEN, BYTES, key(`owner:${owner}`)],
      [
        run,
        JSON.stringify(account),
        deadline,
        eraseAt,
        eraseAt + JOB_KEEP_MS,
        upload.length,
        now,
        JSON.stringify(room),
      ],
    );
    if (rank === scripts.EXISTS) return 'exists';
    return rank === scripts.FULL ? 'full' : { rank };
  }

  async read(ref: string): Promise<JobRecord | null> {
    const { run, status, account, deadline, outcome } = await this.redis.hgetallBuffer(jobKey(ref));
    if (!run) return null;
    return {
      run: String(run),
      status: String(status) as JobStatus,
      account: JSON.parse(String(account)) as JobAccount,
      deadline: Number(String(deadline)),
      outcome: outcome?.length ? outcome : null,
    };
  }

  async start({ ref, run }: JobHandle, newDeadline: number | null): Promise<JobWork | null> {
    const [started, { ticket, upload, ...notes }] = await Promise.all([
      scripts.START.run(this.redis, [jobKey(ref)], [run, newDeadline ?? '']),
      this.redis.hgetallBuffer(workKey(run)),
    ]);
    if (!started || !ticket || !upload) return null;
    const [account, deadline] = started.map(String);
    return { account: JSON.parse(account!) as JobAccount, deadline: Number(deadline), ticket, upload, notes };
  }

  note({ run }: JobHandle, name: string, value: Buffer, keep: 'first' | 'last'): Promise<Buffer | null> {
    return scripts.NOTE.run(this.redis, [workKey(run)], [name, value, keep]);
  }

  async end({ ref, run }: JobHandle, status: EndStatus, outcome: Buffer | null, now: number): Promise<boolean> {
    const keys = [jobKey(ref), workKey(run), OPEN, BYTES];
    return (await scripts.END.run(this.redis, keys, [run, status, outcome ?? '', now + JOB_KEEP_MS, ENDED, ref])) === 1;
  }

  async erase({ ref, run }: JobHandle): Promise<void> {
    await scripts.ERASE.run(this.redis, [jobKey(ref)], [run]);
  }

  async backlog(): Promise<Backlog> {
    const [jobs, bytes] = await Promise.all([this.redis.zcard(OPEN), this.redis.get(BYTES)]);
    return { jobs, bytes: Number(bytes) };
  }

  async subscribe(onEnd: (ref: string) => void): Promise<() => Promise<void>> {
    const subscriber = await openRedis(this.url);
    await subscriber.on('message', (_channel, ref) => onEnd(ref)).subscribe(ENDED);
    return () => Promise.resolve(subscriber.disconnect());
  }

  async pauseGemini(until: number): Promise<void> {
    await scripts.PAUSE.run(this.redis, [GEMINI_PAUSE], [until]);
  }

  async geminiPausedUntil(): Promise<number> {
    return Number(await this.redis.get(GEMINI_PAUSE));
  }

  async sweep(now: number): Promise<void> {
    await scripts.SWEEP.run(this.redis, [OPEN, BYTES], [now]);
  }
}
