import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { getNumber, NUMBER_SLOTS, type BiomResult, type FieldPath, type Verification } from '#biometry';
import { pathLabel, slotOf, withUnit } from '../result/labels.js';
import { Button, Spinner } from '../ui/controls.js';
import { Icon } from '../ui/icon.js';
import { Loupe } from './loupe.js';
import { turnBox } from './orientation.js';
import { useSheet } from './use-sheet.js';
import './viewer.css';

const SHOWN_WIDTH = 1400;

export interface PageViewerProps {
  /** Drawn in the browser. Give the viewer a new `key` with a new file. */
  file: Blob;
  /** Null for a file that is no report: its pages are shown alone. */
  result: BiomResult | null;
  /** Where each number was read. It outlasts an edit, which the result's own checks do not. */
  evidence: Verification['fields'];
  pointedAt: FieldPath | null;
  onPoint: (path: FieldPath | null) => void;
}

function SheetCanvas({ sheet, page }: { sheet: HTMLCanvasElement; page: number }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const height = Math.round((SHOWN_WIDTH * sheet.height) / sheet.width);
  useLayoutEffect(() => {
    const context = canvas.current!.getContext('2d')!;
    context.imageSmoothingQuality = 'high';
    context.drawImage(sheet, 0, 0, SHOWN_WIDTH, height);
  }, [sheet]);
  return <canvas ref={canvas} width={SHOWN_WIDTH} height={height} role="img" aria-label={`Page ${page} of the file`} />;
}

export function PageViewer({ file, result, evidence, pointedAt, onPoint }: PageViewerProps): VNode {
  const pointed = pointedAt ? evidence[pointedAt] : undefined;
  const [chosenPage, setChosenPage] = useState(() => Object.values(evidence).find(({ box }) => box)?.page ?? 1);
  const page = (pointed?.box && pointed.page) || chosenPage;
  const [turns, setTurns] = useState<Record<number, number>>({});
  const { sheet, pageCount, failed } = useSheet(file, page, evidence, turns[page] ?? 0);
  const scroller = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    setChosenPage(page);
    const view = scroller.current;
    const top = view?.querySelector<HTMLElement>('.pointed')?.offsetTop;
    if (!view || top === undefined || (top > view.scrollTop && top < view.scrollTop + view.clientHeight - 30)) return;
    view.scrollTo({ top: top - view.clientHeight / 2 });
  }, [pointedAt, page, sheet]);

  if (failed && pageCount < 2) return <NoPreview />;

  const goTo = (next: number): void => {
    onPoint(null);
    setChosenPage(next);
  };
  const slot = pointedAt && slotOf(pointedAt);
  const value = slot && result && getNumber(result, slot.eye, slot.field);
  const hint = pointedAt ? 'No place on the page is known for this one.' : 'Point at a number to see it on the page.';
  return (
    <section class="card viewer" aria-label="Uploaded page">
      {result && (
        <div class={`loupe ${pointedAt ? 'open' : ''}`}>
          <div class="loupe-head">
            <h2>{pointedAt ? pathLabel(pointedAt) : 'On the page'}</h2>
            {slot && <b>{value === null ? 'no value' : withUnit(slot.field, value)}</b>}
            <Button icon="close" kind="quiet" label="Close the enlargement" onClick={() => onPoint(null)} />
          </div>
          {sheet && pointedAt && pointed?.box ? (
            <Loupe
              sheet={sheet.canvas}
              box={turnBox(pointed.box, sheet.quarters)}
              label={`${pathLabel(pointedAt)} on the page, enlarged`}
            />
          ) : (
            <p>{sheet ? hint : failed ? 'This page cannot be shown.' : 'Drawing the page…'}</p>
          )}
        </div>
      )}
      <div class="viewer-tools">
        <Button icon="left" kind="quiet" label="Previous page" disabled={page <= 1} onClick={() => goTo(page - 1)} />
        <span>
          Page {page} of {Math.max(page, pageCount)}
        </span>
        <Button
          icon="right"
          kind="quiet"
          label="Next page"
          disabled={page >= pageCount}
          onClick={() => goTo(page + 1)}
        />
        <Button icon="rotate" kind="quiet" onClick={() => setTurns({ ...turns, [page]: (turns[page] ?? 0) + 1 })}>
          Turn
        </Button>
      </div>
      <div ref={scroller} class="sheet-scroller" tabIndex={0} role="group" aria-label="Page">
        {sheet ? (
          <div class="sheet">
            <SheetCanvas sheet={sheet.canvas} page={page} />
            {NUMBER_SLOTS.map(({ path }) => {
              const { box, page: boxPage } = evidence[path] ?? {};
              if (!box || boxPage !== page) return null;
              const [left, top, width, height] = turnBox(box, sheet.quarters).map((part) => `${part * 100}%`);
              const state = result?.metadata.verification.fields[path]?.state ?? '';
              return (
                <span
                  key={path}
                  class={`evidence ${state} ${path === pointedAt ? 'pointed' : ''}`}
                  style={{ left, top, width, height }}
                  onPointerMove={() => onPoint(path)}
                  onClick={() => onPoint(path)}
                />
              );
            })}
          </div>
        ) : (
          <div class="sheet-waiting">{!failed && <Spinner />}</div>
        )}
      </div>
    </section>
  );
}

function NoPreview(): VNode {
  return (
    <section class="card empty" aria-label="Uploaded page">
      <Icon name="file" />
      <h2>No preview of this file</h2>
      <p>It holds no page that this browser can draw. Check the numbers against the original.</p>
    </section>
  );
}
