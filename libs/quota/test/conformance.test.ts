import { randomUUID } from 'node:crypto';
import { beforeEach, expect, it } from 'vitest';
import { DAY_MS, QuotaExceeded, Quotas, type Payer } from '#quota';
import { onEachBackend, TEST_BURST, twoReplicas } from '../../../test/support/backend.js';

onEachBackend('quotas', (name) => {
  const replicas = twoReplicas(name);
  let now: number;
  let payer: Payer;
  const on = (replica = 0) => new Quotas(replicas[replica % 2].windows, () => now);
  const used = async () => (await on().usage(payer, 'biomai')).used;

  beforeEach(() => {
    now = Date.now();
    payer = { id: randomUUID(), limits: { biomai: 5, biomai_byok: 0, biomjson: 1, retrieve: 5 } };
  });

  it('grants exactly the limit to simultaneous claims', async () => {
    const claims = Array.from({ length: 40 }, (_, i) => on(i).reserve(payer, 'biomai', `slot${i}`, now + 1000));
    const refused = (await Promise.allSettled(claims)).filter((claim) => claim.status === 'rejected');
    expect(refused.map(({ reason }) => reason.code)).toEqual(Array(35).fill('RATE_LIMIT_EXCEEDED'));
    expect(await used()).toBe(5);
  });

  it('drops each use at 24 hours exactly', async () => {
    const start = now;
    await on().charge(payer, 'biomai', 'first');
    now += 5000;
    await on().reserve(payer, 'biomai', 'second', now + 1000);
    await on().keep(payer, 'biomai', 'second');

    now = start + DAY_MS - 1;
    expect(await on(1).usage(payer, 'biomai')).toEqual({ used: 2, limit: 5, resets_in_seconds: 1 });
    now = start + DAY_MS;
    expect(await on(1).usage(payer, 'biomai')).toEqual({ used: 1, limit: 5, resets_in_seconds: 5 });
    now += 5000;
    expect(await on(1).usage(payer, 'biomai')).toEqual({ used: 0, limit: 5, resets_in_seconds: 0 });
  });

  it('frees a reservation that a crash left behind', async () => {
    await on().reserve(payer, 'biomjson', 'lost', now + 1000);
    await expect(on().charge(payer, 'biomjson', 'next')).rejects.toThrow(QuotaExceeded);
    now += 1000;
    expect((await on().charge(payer, 'biomjson', 'next')).used).toBe(1);
  });

  it('costs one slot however often a step is repeated, even when full', async () => {
    for (let run = 0; run < 2; run++) {
      await on(run).reserve(payer, 'biomjson', 'job', now + 1000);
      await on(run).keep(payer, 'biomjson', 'job');
      await on(run).hold(payer, 'biomjson', 'job', now + 2000);
    }
    expect(await on().usage(payer, 'biomjson')).toEqual({ used: 1, limit: 1, resets_in_seconds: 86_400 });
  });

  it('never revives a slot that was given back', async () => {
    await on().charge(payer, 'biomai', 'other');
    await on().reserve(payer, 'biomai', 'job', now + 1000);
    await on().giveBack(payer, 'biomai', 'job');
    await on().giveBack(payer, 'biomai', 'job');
    await on().keep(payer, 'biomai', 'job');
    expect(await used()).toBe(1);
  });

  it('names the bucket and the wait, and keeps buckets and callers apart', async () => {
    await on().charge(payer, 'biomjson', 'a');
    now += 400_000;
    const refusal = { message: expect.stringContaining('biomjson'), retryAfterSeconds: 86_000 };
    await expect(on().charge(payer, 'biomjson', 'b')).rejects.toMatchObject(refusal);
    await expect(on().charge(payer, 'biomai_byok', 'b')).rejects.toThrow(/biomai_byok quota of 0/);
    expect(await used()).toBe(0);
    expect((await on().charge({ ...payer, id: randomUUID() }, 'biomjson', 'b')).used).toBe(1);
  });

  it('sweeps no live use away', async () => {
    await on().reserve(payer, 'biomai', 'job', now + 1000);
    await on().keep(payer, 'biomai', 'job');
    await replicas[0].windows.sweep(now + DAY_MS - 1);
    expect(await used()).toBe(1);
  });

  it('counts bursts across replicas', async () => {
    const tries = await Promise.allSettled(
      Array.from({ length: 20 }, (_, i) => replicas[i % 2].bursts.count(payer.id)),
    );
    expect(tries.filter(({ status }) => status === 'fulfilled')).toHaveLength(TEST_BURST);
  });
});
