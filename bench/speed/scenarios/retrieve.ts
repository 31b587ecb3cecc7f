import pg from 'pg';
import { parsePin, type BiomResult } from '#biometry';
import { Secret } from '#sealing';
import { keyFor } from '../../../apps/pin-service/src/share-format.js';
import { TEST_SECRET } from '../../../test/support/cluster.js';
import { TYPED } from '../../../test/support/samples.js';
import { count, duration, interleaved, msFor, type Figure, type Scenario } from '../tools/figures.js';
import { ask, repeat, send, uploadOf } from '../tools/load.js';
import { withCluster } from '../tools/stage.js';

const [PINS, ROUNDS] = [10, 30];

/** Filler, since a million real shares are two days of hashing. Postgres keeps real blobs outside the table too. */
async function fillShares(databaseUrl: string, total: number): Promise<void> {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  try {
    await client.query(
      `INSERT INTO shares (name_hash, origin, format, secret_id, blob, expires_at)
       SELECT name_hash, left(encode(name_hash, 'hex'), 33), 1, 'filler', name_hash, now() + interval '1 day'
       FROM generate_series((SELECT count(*) + 1 FROM shares), $1) AS n, sha256(int8send(n)) AS name_hash
       ORDER BY name_hash`,
      [total],
    );
    await client.query('VACUUM ANALYZE shares');
    await client.query('CHECKPOINT');
  } finally {
    await client.end();
  }
}

export const retrieve: Scenario = () =>
  withCluster({ workers: 0 }, async ({ url, postgres }) => {
    const upload = await uploadOf('process', TYPED, { biompin: 'true' });
    const pins: string[] = [];
    await repeat(PINS, 1, async () => pins.push((await ask<BiomResult>(url, upload)).biompin!.pin));
    let turn = 0;
    const open = (): Promise<Buffer> => send(url, { path: `/api/v1/biom/retrieve?biom_pin=${pins[turn++ % PINS]}` });
    await repeat(PINS, 1, open);

    const figures: Figure[] = [];
    for (const stored of [1000, 1_000_000]) {
      await fillShares(postgres.url, stored);
      const [opening, hash] = await interleaved(
        ROUNDS,
        () => msFor(open),
        () => msFor(() => keyFor(parsePin(pins[0]!)!, new Secret(TEST_SECRET))),
      );
      figures.push({
        work: `\`/retrieve\` among ${count(stored)} shares, against one Argon2id hash`,
        measured: `${duration(opening)}, ${duration(hash)}`,
        ratio: opening / hash,
        target: { atMost: 1.2 },
      });
    }
    return figures;
  });
