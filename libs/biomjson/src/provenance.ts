import type { BiomAiExtraction, LlmApiMetrics, LlmPerformance } from '#biometry';
import { Findings } from './findings.js';
import { Section } from './section.js';
import { asOneOf, asText, plainNumber, type Convert } from './values.js';

const TIMESTAMP = /^(\d{4}-\d{2}-\d{2})[T ](\d{2}:\d{2}:\d{2}(?:\.\d{1,9})?) ?(Z|[+-]\d{2}:\d{2})?$/i;
const asMethod = asOneOf(['BiomAI']);

/**
 * Metadata differs between versions of the hosted service and holds no measurement,
 * so what cannot be understood in it is passed over rather than refused.
 */
export function lenientSection(value: unknown): Section | null {
  return Section.of(value, '', new Findings());
}

/** The record of a model's reading, if the metadata has one. `upload` fills what it leaves out. */
export function readModelProvenance(
  metadata: unknown,
  upload: { timestamp: string; filename: string; input_schema_version: string },
): BiomAiExtraction | null {
  const extraction = lenientSection(metadata)?.child('extraction');
  if (!extraction?.read('method', asMethod)) return null;
  const metrics = extraction.child('llm_api_metrics');
  const performance = extraction.child('llm_performance');
  return {
    method: 'BiomAI',
    timestamp: extraction.read('timestamp', asTimestamp) ?? upload.timestamp,
    filename: extraction.read('filename', asText) ?? upload.filename,
    byok: extraction.raw('byok') === true,
    llm: extraction.read('llm', asText),
    input_schema_version: upload.input_schema_version,
    llm_api_metrics: metrics && readMetrics(metrics),
    llm_performance: performance && readPerformance(performance),
  };
}

/** In UTC. The hosted service's times are UTC also where they name no zone. */
const asTimestamp: Convert<string> = (written) => {
  const [, day, time, zone = 'Z'] = (typeof written === 'string' && TIMESTAMP.exec(written.trim())) || [];
  const date = new Date(`${day}T${time}${zone.toUpperCase()}`);
  if (day === undefined || Number.isNaN(date.getTime())) return null;
  const utc = date.toISOString();
  if (!/^\d{4}-/.test(utc)) return null;
  return utc.startsWith(`${day}T${time?.slice(0, 8)}`) ? `${day}T${time}Z` : utc;
};

function readMetrics(metrics: Section): LlmApiMetrics {
  return {
    prompt_token_count: count(metrics, 'prompt_token_count'),
    cached_content_token_count: count(metrics, 'cached_content_token_count'),
    candidates_token_count: count(metrics, 'candidates_token_count'),
    thoughts_token_count: count(metrics, 'thoughts_token_count'),
    total_token_count: count(metrics, 'total_token_count'),
    cache_hit_ratio: amount(metrics, 'cache_hit_ratio'),
  };
}

function readPerformance(performance: Section): LlmPerformance {
  return {
    llm_response_time_seconds: amount(performance, 'llm_response_time_seconds'),
    retry_attempts: count(performance, 'retry_attempts'),
    total_retry_delay_seconds: amount(performance, 'total_retry_delay_seconds'),
  };
}

function amount(section: Section, key: string): number {
  return Math.max(0, section.read(key, plainNumber) ?? 0);
}

function count(section: Section, key: string): number {
  return Math.round(amount(section, key));
}
