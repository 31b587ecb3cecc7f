import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { REVIEW_REASONS } from '#archive-api';
import { counted } from '../../ui/format.js';
import { Page } from '../../ui/shell.js';
import { listDocuments } from '../api.js';
import { Card, Entries, Pager } from '../parts/lists.js';
import { Loaded, useLoad } from '../parts/load.js';
import { hrefOf } from '../route.js';
import { Summary } from './document-entry.js';

export function QueueView(): VNode {
  const [page, setPage] = useState(1);
  const queue = useLoad(() => listDocuments({ needs_review: true, ordering: 'added', page }), [page]);
  return (
    <Page
      title="Review"
      lead="These stay out of charts and exports until a person has looked. Oldest first."
      width="broad"
    >
      <Loaded from={queue}>
        {(listing) => (
          <Card title={`${counted(listing.count, 'document')} waiting`}>
            <Entries empty="Nothing needs review.">
              {listing.results.map((document) => (
                <li key={document.id}>
                  <a class="entry" href={hrefOf('review', document.id)}>
                    <Summary document={document}>
                      <small class="reason">
                        {document.review_reasons.map((code) => REVIEW_REASONS[code]).join(' ')}
                      </small>
                    </Summary>
                  </a>
                </li>
              ))}
            </Entries>
            <Pager listing={listing} page={page} onPage={setPage} />
          </Card>
        )}
      </Loaded>
    </Page>
  );
}
