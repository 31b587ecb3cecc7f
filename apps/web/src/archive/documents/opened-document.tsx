import type { VNode } from 'preact';
import { REVIEW_REASONS, type ArchiveDocument, type DocumentBiometry } from '#archive-api';
import type { BiomResult, FieldPath } from '#biometry';
import type { Checking } from '../../result/reading.js';
import { PatientFacts } from '../../result/result-facts.js';
import { ResultTable } from '../../result/result-table.js';
import { LazyPageViewer } from '../../viewer/lazy-page-viewer.js';
import { get, getFile } from '../api.js';
import { Loaded, useLoad, type Load } from '../parts/load.js';

// What the document's page and its review have in common.

export interface OpenedDocument extends DocumentBiometry {
  document: ArchiveDocument;
}

export function useDocument(id: number): Load<OpenedDocument> {
  return useLoad(async () => {
    const [document, biometry] = await Promise.all([
      get<ArchiveDocument>(`documents/${id}/`, { truncate_content: true }),
      get<DocumentBiometry>(`archive/documents/${id}/biometry`),
    ]);
    return { document, ...biometry };
  }, [id]);
}

export function Reasons({ document }: { document: ArchiveDocument }): VNode {
  return (
    <>
      <strong>Waiting for review.</strong> {document.review_reasons.map((code) => REVIEW_REASONS[code]).join(' ')}
    </>
  );
}

export function Values({ result, ...checking }: { result: BiomResult } & Checking): VNode {
  return (
    <section class="card" aria-label="Values">
      <div class="report-facts">
        <PatientFacts result={result} withInitials />
      </div>
      <ResultTable result={result} {...checking} />
      {result.extra_data?.notes && (
        <p class="result-notes">
          <b>Notes</b> {result.extra_data.notes}
        </p>
      )}
    </section>
  );
}

interface OriginalProps {
  opened: OpenedDocument;
  result: BiomResult | null;
  pointedAt: FieldPath | null;
  onPoint: (path: FieldPath | null) => void;
}

export function Original({ opened, ...viewing }: OriginalProps): VNode {
  const { id } = opened.document;
  const file = useLoad(() => getFile(`documents/${id}/preview/`), [id]);
  const evidence = (opened.first_reading ?? opened.result)?.metadata.verification.fields ?? {};
  return (
    <div class="result-page">
      <Loaded from={file}>{(blob) => <LazyPageViewer file={blob} evidence={evidence} {...viewing} />}</Loaded>
    </div>
  );
}
