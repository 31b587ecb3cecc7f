import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { Api, newCaller, type Answer } from '../support/api.js';
import type { Cluster } from '../support/cluster.js';
import { SMALL_PDF } from '../support/samples.js';
import { eventually } from '../support/suite.js';

export const CLIENTS = 8;
const MAX_REQUESTS_EACH = 200;
const CLEAR_ERRORS = ['SERVICE_UNAVAILABLE', 'GEMINI_UNAVAILABLE', 'TIMEOUT'];

/** Clients that keep uploading through both gateways, half by `/process` and half by `/jobs`, and note what they are told. */
export class Load {
  readonly results: any[] = [];
  readonly errors: string[] = [];
  /** Requests to `/process` whose connection broke. */
  cutOff = 0;
  readonly #jobs: any[] = [];
  readonly #gateways: Api[];
  readonly #clients: Promise<void>[];
  #stopping = false;

  constructor(cluster: Cluster) {
    const { headers } = newCaller(cluster.url);
    this.#gateways = cluster.gateways.map(({ url }) => new Api(url, headers));
    this.#clients = Array.from({ length: CLIENTS }, (_, client) => this.run(client));
  }

  /** Waits for this many further successes. */
  async progresses(by = CLIENTS): Promise<void> {
    const target = this.results.length + by;
    await eventually(() => expect(this.results.length).toBeGreaterThanOrEqual(target));
  }

  /** Lets every request finish, which it would not if one hung, and checks what was promised. */
  async stopAndAudit(): Promise<void> {
    this.#stopping = true;
    await Promise.all(this.#clients);
    const [api] = this.#gateways;

    expect(this.errors.filter((code) => !CLEAR_ERRORS.includes(code))).toEqual([]);
    for (const job of this.#jobs) expect((await this.insist((via) => via.poll(job.id))).body).toEqual(job);
    for (const result of this.results) {
      expect(result.data.right_eye).toEqual(SMALL_PDF.truth.data.right_eye);
      if (result.biompin) expect((await api.retrieve(result.biompin.pin)).body).toEqual(result);
    }
    const by = (method: string) => this.results.filter(({ metadata }) => metadata.extraction.method === method).length;
    // A reservation made by a gateway that died lapses soon after the time limit.
    await eventually(async () =>
      expect(await api.used()).toMatchObject({ biomai: by('BiomAI'), biomjson: by('BiomDIRECT') }),
    );
    expect((await api.status()).status).toBe('operational');
  }

  get pins(): number {
    return this.results.filter(({ biompin }) => biompin).length;
  }

  private async run(client: number): Promise<void> {
    for (let sent = 0; !this.#stopping && sent < MAX_REQUESTS_EACH; sent++) {
      const fields = { biompin: String(sent % 2 === 1) };
      const { result, error } = await (client % 4 < 2 ? this.process(client, fields) : this.runJob(client, fields));
      if (result) this.results.push(result);
      if (error) this.errors.push(error.code);
      await sleep(result ? 20 : 250);
    }
  }

  private async process(client: number, fields: Record<string, string>): Promise<any> {
    const answer = await this.#gateways[client % 2].process(SMALL_PDF, fields).catch(unlessConnectionBroke);
    if (!answer) this.cutOff++;
    return answer?.status === 200 ? { result: answer.body } : { error: answer?.body.error };
  }

  private async runJob(client: number, fields: Record<string, string>): Promise<any> {
    const key = { 'Idempotency-Key': randomUUID() };
    let { body: job } = await this.insist((via) => via.with(key).submit(SMALL_PDF, fields), client);
    const { id } = job;
    do job = (await this.insist((via) => via.poll(id, 10), client)).body;
    while (['queued', 'running'].includes(job.status));
    expect(job.status).toMatch(/succeeded|failed/);
    this.#jobs.push(job);
    return job;
  }

  /** As a careful client does: tries the other gateway after a 503 or a broken connection. */
  private async insist(request: (via: Api) => Promise<Answer>, first = 0): Promise<Answer> {
    for (let tries = 0; tries < 240; tries++) {
      const answer = await request(this.#gateways[(first + tries) % 2]).catch(unlessConnectionBroke);
      if (answer && answer.status !== 503) return answer;
      await sleep(250);
    }
    throw new Error('The cluster did not recover.');
  }
}

function unlessConnectionBroke(error: Error): null {
  if (error instanceof TypeError) return null;
  throw error;
}
