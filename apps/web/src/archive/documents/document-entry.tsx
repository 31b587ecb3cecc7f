import type { ComponentChildren, VNode } from 'preact';
import type { ArchiveDocument } from '#archive-api';
import { Badge } from '../../ui/controls.js';
import { formatDate } from '../../ui/format.js';
import { patientLabel } from '../patients/patient-picker.js';
import { hrefOf } from '../route.js';

export const titleOf = ({ id, title }: { id: number; title: string }): string => title || `Document ${id}`;

/** The service's HTML is only split at its marks: all else becomes text, whatever it holds. */
function Highlights({ html }: { html: string }): VNode {
  const plain = (text: string): string => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)));
  const parts = html.split(/<span class="match">(.*?)<\/span>/s).map(plain);
  return <small class="passage">{parts.map((text, index) => (index % 2 ? <mark>{text}</mark> : text))}</small>;
}

export function Summary({ document, children }: { document: ArchiveDocument; children?: ComponentChildren }): VNode {
  const { id, created, page_count, patient } = document;
  // A new address once it has been read, or the browser would keep the blank picture.
  const thumbnail = `/api/documents/${id}/thumb/${page_count === null ? '?unread' : ''}`;
  return (
    <>
      <img class="thumbnail" src={thumbnail} alt="" loading="lazy" />
      <span class="entry-text">
        <b>{titleOf(document)}</b>
        <small>
          {formatDate(created)} · {patient ? patientLabel(patient) : 'No patient'}
        </small>
        {children}
      </span>
    </>
  );
}

export function DocumentEntry({ document }: { document: ArchiveDocument }): VNode {
  const { highlights, note_highlights } = document.__search_hit__ ?? {};
  return (
    <li>
      <a class="entry" href={hrefOf('documents', document.id)}>
        <Summary document={document}>
          {[highlights, note_highlights].map((html) => html && <Highlights html={html} />)}
        </Summary>
        {document.review_reasons.length > 0 && <Badge tone="doubt">Needs review</Badge>}
      </a>
    </li>
  );
}
