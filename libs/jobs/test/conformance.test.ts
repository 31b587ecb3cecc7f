import { beforeEach, expect, it, vi } from 'vitest';
import { JOB_KEEP_MS, newRun, randomIdentity, type JobStore, type NewJob, type QueueRoom } from '#jobs';
import { onEachBackend, twoReplicas } from '../../../test/support/backend.js';

const ROOMY: QueueRoom = { ordinary: { jobs: 100, bytes: 1e6 }, express: { jobs: 100, bytes: 1e6 }, expressRanks: 0 };
const ACCOUNT = {
  payer: { id: 'payer', limits: { biomai: 1, biomai_byok: 1, biomjson: 1, retrieve: 1 } },
  bucket: 'biomjson',
  wantsPin: false,
} as const;
const BINARY = Buffer.from([0, 255, 128, 10, 0]);

function newJob(changes: Partial<NewJob> = {}): NewJob {
  const times = { deadline: Date.now() + 60_000, eraseAt: Date.now() + 70_000 };
  const files = { ticket: Buffer.from('ticket'), upload: BINARY };
  return {
    ref: randomIdentity().ref,
    run: newRun(),
    owner: newRun(),
    account: ACCOUNT,
    ...times,
    ...files,
    ...changes,
  };
}

onEachBackend('the job store', (name) => {
  const replicas = twoReplicas(name);
  let store: JobStore, other: JobStore;
  const create = (job: NewJob, room = ROOMY, on = store) => on.create(job, room, Date.now());

  beforeEach(async () => {
    [store, other] = replicas.map(({ jobs }) => jobs);
    await store.sweep(Date.now() + JOB_KEEP_MS);
  });

  it('carries a job from upload to outcome, and erases its files at the end', async () => {
    const job = newJob();
    await create(job);
    expect(await other.read(job.ref)).toMatchObject({ status: 'queued', account: ACCOUNT, outcome: null });
    expect(await other.backlog()).toEqual({ jobs: 1, bytes: 5 });
    const work = { account: ACCOUNT, deadline: job.deadline, ticket: job.ticket, upload: BINARY, notes: {} };
    expect(await other.start(job, null)).toEqual(work);

    expect(await other.end(job, 'succeeded', BINARY, Date.now())).toBe(true);
    expect(await store.read(job.ref)).toMatchObject({ status: 'succeeded', outcome: BINARY });
    expect(await store.backlog()).toEqual({ jobs: 0, bytes: 0 });
    expect(await store.start(job, null)).toBeNull();
    expect(await store.note(job, 'late', BINARY, 'last')).toBeNull();
    await store.erase(job);
    expect(await store.read(job.ref)).toBeNull();
  });

  it('lets one of many simultaneous endings win, and announces it', async () => {
    const [job, heard] = [newJob(), vi.fn()];
    const unsubscribe = await other.subscribe(heard);
    await create(job);
    const ends = Array.from({ length: 10 }, (_, i) => replicas[i % 2].jobs.end(job, 'failed', null, Date.now()));
    expect((await Promise.all(ends)).filter(Boolean)).toHaveLength(1);
    await vi.waitFor(() => expect(heard).toHaveBeenCalledWith(job.ref), 30_000);
    expect(await store.backlog()).toEqual({ jobs: 0, bytes: 0 });
    await unsubscribe();
  });

  it('moves the deadline only at the first start, and keeps notes between starts', async () => {
    const job = newJob();
    await create(job);
    await store.start(job, 111);
    await store.note(job, 'pin', Buffer.from('a'), 'first');
    expect(await other.note(job, 'pin', Buffer.from('b'), 'first')).toEqual(Buffer.from('a'));
    await store.note(job, 'calls', Buffer.from('1'), 'last');
    await store.note(job, 'calls', BINARY, 'last');
    expect(await other.start(job, 222)).toMatchObject({
      deadline: 111,
      notes: { pin: Buffer.from('a'), calls: BINARY },
    });
  });

  it('replaces only a job that failed or was cancelled, and ignores the run it replaced', async () => {
    const first = newJob();
    const second = newJob({ ref: first.ref });
    await create(first);
    expect(await create(second)).toBe('exists');
    await store.end(first, 'cancelled', null, Date.now());
    expect(await create(second)).toEqual({ rank: 0 });
    expect(await store.end(first, 'succeeded', BINARY, Date.now())).toBe(false);
    await store.erase(first);
    await store.erase(second);
    expect(await store.read(first.ref)).toMatchObject({ run: second.run, status: 'queued' });
  });

  it('never admits more jobs or bytes than there is room for', async () => {
    const room = { ...ROOMY, ordinary: { jobs: 5, bytes: 1000 } };
    const tries = Array.from({ length: 20 }, (_, i) => create(newJob(), room, replicas[i % 2].jobs));
    expect((await Promise.all(tries)).filter((admission) => admission !== 'full')).toHaveLength(5);
    const byBytes = { ...ROOMY, ordinary: { jobs: 100, bytes: 30 } };
    expect([await create(newJob(), byBytes), await create(newJob(), byBytes)]).toEqual([{ rank: 0 }, 'full']);
  });

  it("ranks an owner's jobs, and gives the first few the express room", async () => {
    const room = { ordinary: { jobs: 0, bytes: 0 }, express: ROOMY.express, expressRanks: 2 };
    const admit = () => create(newJob({ owner: 'clinic' }), room);
    expect([await admit(), await admit(), await admit()]).toEqual([{ rank: 0 }, { rank: 1 }, 'full']);
  });

  it('erases the files of a job that nobody ends, and forgets an outcome after its hour', async () => {
    const [abandoned, old] = [newJob({ eraseAt: Date.now() - 1 }), newJob()];
    await create(abandoned);
    await create(old);
    await store.end(old, 'succeeded', BINARY, Date.now() - JOB_KEEP_MS);
    await store.sweep(Date.now());
    expect(await store.start(abandoned, null)).toBeNull();
    expect(await store.read(old.ref)).toBeNull();
    expect(await store.backlog()).toEqual({ jobs: 0, bytes: 0 });
  });

  it('never shortens a pause of Gemini', async () => {
    await store.pauseGemini(2000);
    await other.pauseGemini(1000);
    expect(await other.geminiPausedUntil()).toBe(2000);
  });
});
