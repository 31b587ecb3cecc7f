import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../../ui/controls.js';
import { counted } from '../../ui/format.js';
import { Page } from '../../ui/shell.js';
import { get, listDocuments } from '../api.js';
import { Select } from '../parts/forms.js';
import { Card, Entries, Pager } from '../parts/lists.js';
import { Loaded, useLoad, usePaused } from '../parts/load.js';
import { DocumentEntry } from './document-entry.js';
import { labelsOf } from './labels.js';

export const NO_SEARCH = { query: '', tags__id__all: '', page: 1 };
type Search = typeof NO_SEARCH;

/** The whole text, with each way to finish its last word. */
async function completionsOf(text: string): Promise<string[]> {
  const last = /[\p{L}\p{N}]{2,}$/u.exec(text);
  const words = last ? await get<string[]>('search/autocomplete/', { term: last[0] }) : [];
  return words.map((word) => text.slice(0, last?.index) + word);
}

export function SearchView({ search, onChange }: { search: Search; onChange: (search: Search) => void }): VNode {
  const [text, setText] = useState(search.query);
  const paused = usePaused(text);
  const completions = useLoad(() => completionsOf(paused), [paused]).value ?? [];
  const tags = useLoad(() => labelsOf('tags'), []).value ?? [];
  const found = useLoad(() => listDocuments(search), [search]);
  const submit = (event: Event): void => {
    event.preventDefault();
    onChange({ ...search, query: text, page: 1 });
  };
  return (
    <Page title="Search" lead="Any word on a page, in a title or in a note, or a patient’s ID." width="broad">
      <form class="search" role="search" onSubmit={submit}>
        <label class="field">
          Words
          <input
            type="search"
            list="completions"
            autocomplete="off"
            spellcheck={false}
            value={text}
            onInput={(event) => setText(event.currentTarget.value)}
          />
        </label>
        <datalist id="completions">
          {completions.map((completion) => (
            <option value={completion} />
          ))}
        </datalist>
        <Select
          label="Tag"
          value={search.tags__id__all}
          options={[['', 'Any'], ...tags.map(({ id, name }) => [`${id}`, name] as const)]}
          onChange={(tag) => onChange({ query: text, tags__id__all: tag, page: 1 })}
        />
        <Button submit kind="primary" icon="search">
          Search
        </Button>
      </form>
      <Loaded from={found}>
        {(listing) => (
          <Card title={counted(listing.count, 'document')}>
            <Entries empty="Nothing was found. Try fewer words, or end one with * to find its longer forms.">
              {listing.results.map((document) => (
                <DocumentEntry key={document.id} document={document} />
              ))}
            </Entries>
            <Pager listing={listing} page={search.page} onPage={(page) => onChange({ ...search, page })} />
          </Card>
        )}
      </Loaded>
    </Page>
  );
}
