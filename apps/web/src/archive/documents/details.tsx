import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ArchiveDocument } from '#archive-api';
import { Facts } from '../../result/result-facts.js';
import { Button } from '../../ui/controls.js';
import { formatMoment } from '../../ui/format.js';
import { call } from '../api.js';
import { Field, FormDialog, Tick, toggled, type Entries } from '../parts/forms.js';
import { Card } from '../parts/lists.js';
import { Loaded, useLoad } from '../parts/load.js';
import { useUser } from '../user.js';
import { allLabels, idForName, nameOf, type Labels } from './labels.js';

interface Props {
  document: ArchiveDocument;
  onChange: () => void;
}

const SINGLE_LABELS = [
  { label: 'Correspondent', name: 'correspondent', kind: 'correspondents' },
  { label: 'Type', name: 'document_type', kind: 'document_types' },
] as const;

function DetailsDialog({
  document,
  labels,
  onChange,
  onClose,
}: Props & { labels: Labels; onClose: () => void }): VNode {
  const [tags, setTags] = useState(document.tags);
  const save = async (entries: Entries): Promise<void> => {
    const added = await idForName('tags', entries.tag);
    await call('PATCH', `documents/${document.id}/`, {
      title: entries.title,
      // A date that is sent counts as set by hand, and no later reading corrects it.
      created: entries.created === document.created ? undefined : entries.created,
      correspondent: await idForName('correspondents', entries.correspondent),
      document_type: await idForName('document_types', entries.document_type),
      tags: added && !tags.includes(added) ? [...tags, added] : tags,
    });
    onChange();
  };
  return (
    <FormDialog title="Edit details" action="Save" onSubmit={save} onClose={onClose}>
      <Field label="Title" name="title" initial={document.title} />
      <Field label="Date" name="created" kind="date" initial={document.created} />
      {SINGLE_LABELS.map(({ label, name, kind }) => (
        <>
          <Field label={label} name={name} list={kind} optional initial={nameOf(labels[kind], document[name])} />
          <datalist id={kind}>
            {labels[kind].map((each) => (
              <option value={each.name} />
            ))}
          </datalist>
        </>
      ))}
      {labels.tags.length > 0 && (
        <fieldset class="choices-of">
          <legend>Tags</legend>
          {labels.tags.map(({ id, name }) => (
            <Tick checked={tags.includes(id)} onChange={(isOn) => setTags(toggled(tags, id, isOn))}>
              {name}
            </Tick>
          ))}
        </fieldset>
      )}
      <Field label="New tag" name="tag" optional />
    </FormDialog>
  );
}

export function Details({ document, onChange }: Props): VNode {
  const { canEdit } = useUser();
  const load = useLoad(allLabels, [document]);
  const [editing, setEditing] = useState(false);
  const edit = canEdit && (
    <Button kind="quiet" onClick={() => setEditing(true)}>
      Edit details
    </Button>
  );
  return (
    <Card title="Details" actions={edit}>
      <Loaded from={load}>
        {(labels) => (
          <>
            <Facts
              kind="metadata"
              facts={[
                ['Tags', document.tags.map((id) => nameOf(labels.tags, id)).join(', ') || '–'],
                ...SINGLE_LABELS.map(({ label, name, kind }): [string, string] => [
                  label,
                  nameOf(labels[kind], document[name]) || '–',
                ]),
                ['File', document.original_file_name],
                ['Added', formatMoment(document.added)],
              ]}
            />
            {editing && (
              <DetailsDialog
                document={document}
                labels={labels}
                onChange={onChange}
                onClose={() => setEditing(false)}
              />
            )}
          </>
        )}
      </Loaded>
    </Card>
  );
}
