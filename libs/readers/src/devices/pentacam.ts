import type { Sighting } from '../page/sighting.js';
import { biometerCalled, namesModel } from './names.js';
import type { SheetReader } from './sheet-reader.js';

export const pentacam: SheetReader = {
  name: 'pentacam',
  knowsLayout: false,
  weigh: ({ text }) => (namesModel(text, 'PentacamAXL') ? 10 : null),
  read(_sheet, general) {
    const reading = general();
    return { ...reading, values: reading.values.map(reinterpret), biometer: biometerCalled('PentacamAXL') };
  },
};

function reinterpret(sighting: Sighting): Sighting {
  const { field, label, token, impliesOtherAxis } = sighting;
  if (impliesOtherAxis) return { ...sighting, impliesOtherAxis: 'surely' };
  if (field !== 'ACD' || !label || !token) return sighting;
  // A setting of the device decides whether its chamber depth includes the cornea.
  const saysExternal = /ext|epi/i.test(label.row.text.slice(Math.max(0, label.start - 10), token.start));
  return saysExternal ? sighting : { ...sighting, doubtful: true };
}
