import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { encode } from 'uqr';
import type { BiomPin } from '#biometry';
import { CopyButton } from '../ui/controls.js';
import { formatMoment } from '../ui/format.js';
import './cards.css';

const OWN_MACHINE = /^(localhost|127\.[\d.]+|\[::1\])$/;

function QrCode({ text }: { text: string }): VNode {
  const { size, data } = useMemo(() => encode(text, { ecc: 'M', border: 4 }), [text]);
  const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')));
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label="QR code of the link">
      <rect width={size} height={size} fill="#fff" />
      <path d={squares.join('')} shape-rendering="crispEdges" />
    </svg>
  );
}

export function PinCard({ biompin, link }: { biompin: BiomPin; link: string }): VNode {
  return (
    <section class="card pin-card" aria-label="BiomPIN">
      <div>
        <h2>BiomPIN</h2>
        <p class="pin">{biompin.pin}</p>
        <p class="muted">
          Expires {formatMoment(biompin.expires_at)}. Anyone with the PIN can open it.
          {OWN_MACHINE.test(new URL(link).hostname) && ' The link works on this computer only.'}
        </p>
        <div class="row">
          <CopyButton text={biompin.pin}>Copy PIN</CopyButton>
          <CopyButton text={link}>Copy link</CopyButton>
        </div>
      </div>
      <QrCode text={link} />
    </section>
  );
}
