import type { ComponentChildren, VNode } from 'preact';
import type { Listing } from '#archive-api';
import { Button } from '../../ui/controls.js';
import { PAGE_SIZE } from '../api.js';

interface SectionProps {
  title: string;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

export function Card({ title, actions, children }: SectionProps): VNode {
  return (
    <section class="card" aria-label={title}>
      <div class="list-head">
        <h2 aria-live="polite">{title}</h2>
        {actions}
      </div>
      {children}
    </section>
  );
}

export function Entries({ empty, children }: { empty: string; children: VNode[] }): VNode {
  return children.length > 0 ? <ul class="entries">{children}</ul> : <p class="nothing">{empty}</p>;
}

interface PagerProps {
  listing: Listing<unknown>;
  page: number;
  onPage: (page: number) => void;
}

export function Pager({ listing: { count, next, previous }, page, onPage }: PagerProps): VNode | null {
  if (!next && !previous) return null;
  const last = Math.ceil(count / PAGE_SIZE);
  return (
    <nav class="pager" aria-label="Pages">
      <Button icon="left" kind="quiet" label="Previous page" disabled={page <= 1} onClick={() => onPage(page - 1)} />
      <span role="status">
        Page {page} of {last}
      </span>
      <Button icon="right" kind="quiet" label="Next page" disabled={page >= last} onClick={() => onPage(page + 1)} />
    </nav>
  );
}
