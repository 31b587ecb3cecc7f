import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Cluster } from '../support/cluster.js';
import { DOCUMENTS, examplesIn, textOf } from './documents.js';
import { hasShell, runExamples } from './run-examples.js';

if (!hasShell) console.warn("SKIPPED: the manual's examples. Install bash and curl to run them.");

describe.skipIf(!hasShell)('the examples', () => {
  let cluster: Cluster;
  beforeAll(async () => void (cluster = await Cluster.start()));
  afterAll(() => cluster?.stop());

  const run = async (markdown: string): Promise<void> => runExamples(examplesIn(markdown), cluster.url);
  const fenced = (language: string, code: string): string => `\`\`\`${language}\n${code}\n\`\`\`\n`;

  it.each(DOCUMENTS.filter((document) => textOf(document).includes('```')))('work in %s', (document) =>
    expect(run(textOf(document))).resolves.toBeUndefined(),
  );

  it.each([
    ['sh', 'curl http://127.0.0.1:8000/api/v1/nothing | cat', /404/],
    ['sh', 'biomapi read missing.pdf\ntrue', /no such file/],
    ['js', "import { Nothing } from 'biomapi-self-hosted';", /Nothing/],
    ['sh', 'echo docker compose up', /add not-run/],
    ['bash', 'true', /Fence this as sh/],
  ])('are caught when wrong: %s %j', (language, code, message) =>
    expect(run(fenced(language, code))).rejects.toThrow(message),
  );

  it('are left alone when marked not-run', () => expect(examplesIn(fenced('sh not-run', 'false'))).toEqual([]));
});
