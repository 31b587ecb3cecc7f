import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { EYE_LABELS, EYES, getNumber, LABEL_PATHS, NUMBER_FIELD_NAMES, type BiomResult } from '#biometry';
import { copyText } from '../ui/browser.js';
import { Notice } from '../ui/controls.js';
import { Icon } from '../ui/icon.js';
import { doubtLines } from './doubt-notes.js';
import { formatNumber, shortLabel } from './labels.js';
import { EYE_NAMES, EYE_STATES } from './result-table.js';

// Never with a PIN: that site would ask the hosted service for it, and so hand it over and count a wrong try there.
const ESCRS_URL = 'https://iolcalculator.escrs.org/';
const EYE_LABEL_PATHS = LABEL_PATHS.filter((path) => EYES.some((eye) => path.startsWith(eye)));

/** One eye after the other, a bare value a line, and without the patient's name or id. */
function valuesAsText(result: BiomResult): string {
  const eyes = EYES.map((eye) => {
    const numbers = NUMBER_FIELD_NAMES.flatMap((field) => {
      const value = getNumber(result, eye, field);
      return value === null ? [] : `${shortLabel(field)}\t${formatNumber(field, value)}`;
    });
    const states = (['lens_status', 'post_refractive'] as const).flatMap((field) => {
      const value = result.data[eye][field];
      return value === null ? [] : `${EYE_STATES[field]}\t${value}`;
    });
    return [`${EYE_LABELS[eye]} (${EYE_NAMES[eye].toLowerCase()})`, ...numbers, ...states];
  });
  const warnings = result.metadata.verification.warnings.map(({ message }) => message);
  const doubts = ['To check', ...doubtLines(result, EYE_LABEL_PATHS), ...warnings];
  return [doubts, ...eyes].flatMap((lines) => (lines.length > 1 ? lines.join('\n') : [])).join('\n\n');
}

/** `template` is the address, with `{pin}`, of a calculator that reads from this server. */
export function CalculatorCard({ result, template }: { result: BiomResult; template: string | null }): VNode {
  const [copied, setCopied] = useState<boolean | null>(null);
  useEffect(() => setCopied(null), [result]);
  const ownLink = result.biompin && template?.replaceAll('{pin}', encodeURIComponent(result.biompin.pin));
  const copy = (): void => void copyText(valuesAsText(result)).then(setCopied);
  return (
    <section class="card calculator" aria-label="IOL calculator">
      <div>
        <h2>IOL calculator</h2>
        <p class="muted">
          {ownLink
            ? 'Opens with this BiomPIN, and fetches the values from this server.'
            : 'The ESCRS site cannot fetch from this server, so this copies the values for you to enter there.'}
          {template && !ownLink && ' Share the result to open it in your clinic’s calculator instead.'}
        </p>
      </div>
      <a
        class="button"
        href={ownLink ?? ESCRS_URL}
        target="_blank"
        rel="noreferrer"
        onClick={ownLink ? undefined : copy}
      >
        <Icon name="external" />
        {ownLink ? 'Open calculator' : 'ESCRS calculator'}
      </a>
      {copied && <Notice tone="good">Values copied. Paste them into a note, or enter them from this page.</Notice>}
      {copied === false && <Notice tone="bad">The browser refused to copy. Enter the values from this page.</Notice>}
    </section>
  );
}
