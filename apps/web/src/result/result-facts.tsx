import type { VNode } from 'preact';
import type { BiomResult } from '#biometry';
import { formatDate, formatMoment } from '../ui/format.js';
import { labelDoubt } from './doubt-marks.js';
import { deviceLabel } from './labels.js';
import './cards.css';

type Fact = [label: string, value: string | number | null | undefined, doubt?: VNode | null];

export function Facts({ facts, kind }: { facts: Fact[]; kind: string }): VNode {
  const known = facts.filter(([, value, doubt]) => doubt || (value !== null && value !== undefined));
  return (
    <dl class={kind}>
      {known.map(([label, value, doubt]) => (
        <div>
          <dt>{label}</dt>
          <dd>
            <bdi>{value ?? '–'}</bdi>
            {doubt}
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function PatientFacts({ result, withInitials }: { result: BiomResult; withInitials?: boolean }): VNode {
  const { patient, biometer, exam_date } = result.data;
  const facts: Fact[] = [
    ['Initials', withInitials ? patient.name : null],
    ['ID', patient.id, labelDoubt(result, 'patient.id')],
    ['Born', patient.date_of_birth && formatDate(patient.date_of_birth), labelDoubt(result, 'patient.date_of_birth')],
    ['Gender', patient.gender],
    ['Examined', exam_date && formatDate(exam_date), labelDoubt(result, 'exam_date')],
    ['Device', deviceLabel(biometer)],
  ];
  return <Facts kind="patient-facts" facts={facts} />;
}

export function PatientHeading({ result }: { result: BiomResult }): VNode {
  return (
    <div class="patient">
      <h1>
        <small>Patient</small>
        <bdi>{result.data.patient.name ?? 'No name'}</bdi>
      </h1>
      <PatientFacts result={result} />
    </div>
  );
}

export function MetadataList({ result: { metadata } }: { result: BiomResult }): VNode {
  const { extraction } = metadata;
  const method: Fact[] =
    extraction.method === 'BiomAI'
      ? [
          ['Model', extraction.llm],
          ['Gemini key', extraction.byok ? 'The caller’s own' : 'The server’s'],
          ['Tokens', extraction.llm_api_metrics?.total_token_count],
          ['Model time, seconds', extraction.llm_performance?.llm_response_time_seconds],
          ['Retries', extraction.llm_performance?.retry_attempts],
        ]
      : [['Reader', extraction.reader]];
  const facts: Fact[] = [
    ['Method', extraction.method],
    ...method,
    ['File', extraction.filename],
    ['Made', formatMoment(extraction.timestamp)],
    ['Verification', metadata.verification.status],
    ['Schema version', metadata.schema_version],
    ['Schema of the input', extraction.input_schema_version],
    ['Server version', metadata.app_version],
    ['Request ID', metadata.request_id],
  ];
  return <Facts kind="metadata" facts={facts} />;
}
