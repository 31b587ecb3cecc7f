import { Agent, request, type OutgoingHttpHeaders } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { JobView } from '#biometry';
import { formOf } from '../../../test/support/api.js';
import type { TestFile } from '../../../test/support/samples.js';
import { msFor } from './figures.js';

// The tests' client checks each answer against OpenAPI, and would take more of the machine than the server does.

export interface Call {
  method?: string;
  path: string;
  headers?: OutgoingHttpHeaders;
  body?: Uint8Array;
}

const agent = new Agent({ keepAlive: true });
const SILENCE_MS = 90_000;
const HEALTH_EVERY_MS = 25;

/** Rejects on any answer but a success, so that a refusal is never timed as work. */
export function send(url: string, { method = 'GET', path, headers, body }: Call): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const outgoing = request(url + path, { method, headers, agent, timeout: SILENCE_MS }, (response) => {
      const chunks: Buffer[] = [];
      response.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
      response.on('end', () => {
        if (response.statusCode! < 300) resolve(Buffer.concat(chunks));
        else reject(new Error(`${path} answered ${response.statusCode}: ${String(Buffer.concat(chunks))}`));
      });
    });
    outgoing.on('timeout', () => outgoing.destroy(new Error(`${path} did not answer.`)));
    outgoing.on('error', reject).end(body);
  });
}

export async function ask<Answer>(url: string, call: Call): Promise<Answer> {
  return JSON.parse(String(await send(url, call))) as Answer;
}

export async function uploadOf(
  route: 'process' | 'jobs',
  file: TestFile,
  fields: Record<string, string> = {},
): Promise<Call> {
  const form = new Response(formOf(file, fields));
  const headers = { 'content-type': form.headers.get('content-type')! };
  return { method: 'POST', path: `/api/v1/biom/${route}`, headers, body: Buffer.from(await form.arrayBuffer()) };
}

/** Submits a job and waits for it to succeed. */
export async function runJob(url: string, upload: Call): Promise<JobView> {
  let job = await ask<JobView>(url, upload);
  while (job.status !== 'succeeded') {
    job = await ask<JobView>(url, { path: `/api/v1/biom/jobs/${job.id}?wait=30` });
    if (job.error) throw new Error(`A job failed: ${job.error.message}`);
  }
  return job;
}

export async function repeat(times: number, atOnce: number, work: () => Promise<unknown>): Promise<void> {
  let started = 0;
  const loop = async (): Promise<void> => {
    while (started++ < times) await work();
  };
  await Promise.all(Array.from({ length: atOnce }, loop));
}

export async function perSecond(times: number, atOnce: number, work: () => Promise<unknown>): Promise<number> {
  return (times * 1000) / (await msFor(() => repeat(times, atOnce, work)));
}

/** How long the work took, and the slowest answer that `/health` gave meanwhile. */
export async function whileWatchingHealth(
  url: string,
  work: () => Promise<unknown>,
): Promise<{ ms: number; healthMs: number }> {
  let [busy, healthMs] = [true, 0];
  const watch = async (): Promise<void> => {
    for (; busy; await sleep(HEALTH_EVERY_MS)) {
      healthMs = Math.max(healthMs, await msFor(() => send(url, { path: '/api/v1/health' })));
    }
  };
  const [ms] = await Promise.all([msFor(work).finally(() => (busy = false)), watch()]);
  return { ms, healthMs };
}
