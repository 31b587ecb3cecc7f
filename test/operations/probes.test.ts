import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { projectFile } from '../deploy/tools.js';
import { Api } from '../support/api.js';
import { Cluster, type Service } from '../support/cluster.js';
import { answer, GeminiStandIn } from '../support/gemini-stand-in.js';
import { SMALL_PDF } from '../support/samples.js';

let gemini: GeminiStandIn;
let cluster: Cluster;

beforeAll(async () => {
  gemini = await GeminiStandIn.start();
  cluster = await Cluster.start({ env: gemini.env });
});
afterAll(() => cluster.stop().finally(() => gemini.stop()));

async function expectProbes(services: Service[], expected: [live: number, ready: number]): Promise<void> {
  for (const { operationsUrl } of services) {
    const statusOf = async (path: string): Promise<number> => (await fetch(operationsUrl + path)).status;
    await vi.waitFor(
      async () => expect(await Promise.all(['/livez', '/readyz'].map(statusOf))).toEqual(expected),
      15_000,
    );
  }
}

it('has just the metrics that the manual lists', async () => {
  const listed = [...projectFile('docs/operations.md').matchAll(/^\| `(biomapi_\w+)` +\| (\S+)/gm)];
  for (const { app, operationsUrl } of cluster.services) {
    const served = (await (await fetch(`${operationsUrl}/metrics`)).text()).match(/(?<=# TYPE )biomapi_\w+/g)!;
    expect(served.sort()).toEqual(listed.flatMap(([, name, from]) => (from === app ? name : [])).sort());
  }
});

it('is alive but not ready while the database is down, and recovers', async () => {
  await cluster.postgres.halt();
  await expectProbes(cluster.services, [200, 503]);
  await cluster.postgres.resume();
  await expectProbes(cluster.services, [200, 200]);
});

it('finishes an upload under way after SIGTERM, and then exits', async () => {
  const called = new Promise<() => unknown>((resolve) =>
    gemini.reply((response, call) => resolve(() => answer(SMALL_PDF.truth)(response, call))),
  );
  const upload = new Api(cluster.url).process(SMALL_PDF, { engine: 'gemini' });
  const letGeminiAnswer = await called;
  const leaving = [...cluster.gateways, ...cluster.workers];
  const stopped = Promise.all(leaving.map((service) => service.stop('SIGTERM')));
  await expectProbes(leaving, [200, 503]);
  letGeminiAnswer();
  expect((await upload).status).toBe(200);
  await stopped;
  expect(leaving.map(({ process }) => process.exitCode)).toEqual([0, 0]);
  expect(cluster.log).not.toContain('stopped with work unfinished');
});
