import type { VNode } from 'preact';
import { EYE_LABELS, type Eye, type EyeSide } from '#biometry';

/** As the examiner sees the eye: 0° at three o'clock, rising anticlockwise. */
export function AxisDiagram({ side, eye }: { side: EyeSide; eye: Eye }): VNode {
  const { K1_magnitude: k1, K2_magnitude: k2 } = eye;
  // K2 is meant to be the steep meridian, but a result may have them the other way round.
  const swapped = k1 !== null && k2 !== null && k1 > k2;
  const [flat, steep] = swapped ? [eye.K2_axis, eye.K1_axis] : [eye.K1_axis, eye.K2_axis];
  const power = k1 === null || k2 === null ? null : Math.abs(k2 - k1);
  if (power === null && flat === null && steep === null) return <span class="words absent">–</span>;

  const meridian = (axis: number | null, kind: string): VNode | false =>
    axis !== null && <path class={kind} d="M-26 0H26" transform={`rotate(${-axis})`} />;
  return (
    <div class="axes">
      {(flat ?? steep) !== null && (
        <svg viewBox="-32 -32 64 64" role="img" aria-label={`${EYE_LABELS[side]} astigmatism axes`}>
          <circle r="26" />
          <circle r="8" />
          {[0, 45, 90, 135].map((angle) => (
            <path class="tick" d="M-31 0h3M28 0h3" transform={`rotate(${angle})`} />
          ))}
          {meridian(flat, 'flat')}
          {meridian(steep, 'steep')}
        </svg>
      )}
      <div>
        {power !== null && <b>{power.toFixed(2)} D</b>}
        {steep !== null && <span class="steep">steep {steep}°</span>}
        {flat !== null && <span class="flat">flat {flat}°</span>}
      </div>
    </div>
  );
}
