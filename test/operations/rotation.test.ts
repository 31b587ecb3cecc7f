import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { Secret } from '#sealing';
import { openDatabase } from '#storage';
import { lacks } from '../deploy/tools.js';
import { Api } from '../support/api.js';
import { Cluster, TEST_SECRET, type Env } from '../support/cluster.js';
import { hasRedis } from '../support/stores.js';
import { expectOpens, folderForThisTest, follow, share } from './manual.js';

it.skipIf(lacks('openssl'))(
  'rotates the secret while replicas restart in turn, losing nothing',
  { timeout: 400_000 },
  async () => {
    const backend = hasRedis ? 'redis' : 'postgres';
    const cluster = await Cluster.start({ backend, gateways: 2, workers: 2, pinServices: 2 });
    onTestFinished(() => cluster.stop());
    const { gateways, workers, pinServices } = cluster;
    const [left, right] = gateways.map(({ url }) => new Api(url)) as [Api, Api];
    const desk = folderForThisTest();
    writeFileSync(join(desk, '.env'), `BIOMAPI_SECRET=${TEST_SECRET}`);
    const settingsAfter = async (step: string): Promise<Env> => {
      await follow(step, desk);
      return { BIOMAPI_SECRET_PREVIOUS: '', ...parseEnv(readFileSync(join(desk, '.env'), 'utf8')) };
    };

    const shares = [await share(left)];
    // One of each kind, then the others: in between, every kind has replicas that are a step apart.
    const halves = [0, 1].map((n) => [pinServices[n]!, gateways[n]!, workers[n]!]);
    for (const step of ['1. Introduce the new secret', '2. Swap the two']) {
      const settings = await settingsAfter(step);
      for (const half of halves) {
        await Promise.all(half.map((replica) => replica.stop('SIGTERM').then(() => replica.restart(settings))));
        const made = await Promise.all([left, right, left, right].map(share));
        // Twice through each gateway, which takes the pin-services in turn.
        for (const api of [left, left, right, right]) await expectOpens(api, made[0]);
        shares.push(...made);
      }
    }
    expect(cluster.log).not.toContain('stopped with work unfinished');
    for (const shared of shares) await expectOpens(left, shared);
    const pinService = pinServices[0]!;
    expect(pinService.log).toContain('shares still need BIOMAPI_SECRET_PREVIOUS');
    // A second rotation now would lose the old secret.
    await expect(follow('1. Introduce the new secret', desk)).rejects.toThrow('Command failed');

    const withoutOld = await settingsAfter('3. Drop the old secret');
    await expect(pinService.restart(withoutOld)).rejects.toThrow('keep it in BIOMAPI_SECRET_PREVIOUS until');
    const database = await openDatabase(cluster.postgres.url);
    await database.query('UPDATE shares SET expires_at = now() WHERE secret_id = $1', [new Secret(TEST_SECRET).id]);
    await database.end();
    await Promise.all(pinServices.map((replica) => replica.restart(withoutOld)));
    for (const shared of [shares.at(-1), await share(left)]) await expectOpens(right, shared);
  },
);
