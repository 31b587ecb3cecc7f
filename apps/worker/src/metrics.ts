import { Counter, Histogram } from 'prom-client';

const SECONDS = [0.01, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 120, 600, 3600];

const counter = <Label extends string>(name: string, help: string, label: Label): Counter<Label> =>
  new Counter({ name: `biomapi_${name}_total`, help, labelNames: [label] });

export const metrics = {
  queueWait: new Histogram({
    name: 'biomapi_queue_wait_seconds',
    help: 'From upload to the first attempt.',
    buckets: SECONDS,
  }),
  stages: new Histogram({
    name: 'biomapi_stage_seconds',
    help: 'Time spent in each stage of a job.',
    labelNames: ['stage'],
    buckets: SECONDS,
  }),
  jobs: counter('jobs', 'Jobs ended by a worker: "succeeded", or the error code.', 'outcome'),
  geminiCalls: counter('gemini_calls', 'Calls to Gemini: "answered", or why not.', 'outcome'),
  geminiTokens: counter('gemini_tokens', 'Tokens that Gemini reported.', 'kind'),
  verifiedNumbers: counter('verified_numbers', 'Numbers taken from reports, by verification state.', 'state'),
};

export async function timed<Value>(
  stage: 'prepare' | 'local_reading' | 'gemini' | 'share',
  work: Promise<Value>,
): Promise<Value> {
  const stop = metrics.stages.startTimer({ stage });
  return work.finally(stop);
}
