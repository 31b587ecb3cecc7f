import pg from 'pg';
import { expect, it, onTestFinished } from 'vitest';
import { tally, times } from '../support/api.js';
import { SMALL_PDF } from '../support/samples.js';
import { eventually, useCluster } from '../support/suite.js';

const t = useCluster({ backend: 'postgres', workers: 0, pinServices: 0 });

it('answers /health while uploads hold every connection to Postgres', async () => {
  const [blocker, watcher] = [0, 1].map(() => new pg.Client(t.cluster.env.DATABASE_URL));
  await Promise.all([blocker.connect(), watcher.connect()]);
  onTestFinished(async () => void (await Promise.all([blocker.end(), watcher.end()])));
  await blocker.query('BEGIN; SELECT FROM job_totals FOR UPDATE');

  const uploads = times(12, () => t.api.submit(SMALL_PDF));
  await eventually(async () => {
    const { rowCount } = await watcher.query(`SELECT FROM pg_stat_activity WHERE wait_event_type = 'Lock'`);
    expect(rowCount).toBeGreaterThanOrEqual(4);
  });
  expect((await fetch(`${t.cluster.url}/api/v1/health`)).status).toBe(200);

  await blocker.query('COMMIT');
  expect(tally(await uploads)).toEqual({ 202: 12 });
});
