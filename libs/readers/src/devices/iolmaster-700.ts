import { bestOfEach } from '../page/sighting.js';
import { withNearestWitnesses } from './general.js';
import { biometerCalled, namesModel, namesOtherModel } from './names.js';
import { countSigns, scanLabelledRows, type SheetReader } from './sheet-reader.js';

const SIGNS = [
  /\bLS ?[:：]/,
  /VS ?[:：]/,
  /LVC ?[:：]/,
  /TSE ?[:：]/,
  /TK[1l] ?[:：]/,
  /CW.?Chord/i,
  /CVD ?[:：]/,
  /SD ?[:：]/,
  /PSE ?[:：]/,
  /\bSE ?[:：]/,
];

export const iolMaster700: SheetReader = {
  name: 'iolmaster-700',
  knowsLayout: true,

  // The name alone may be a mention in a letter, and a crop has the labels without the name.
  weigh(sheet) {
    const signs = countSigns(sheet, SIGNS);
    if (namesModel(sheet.text, 'IOLMaster700')) return signs >= 2 ? 50 : null;
    return signs >= 4 && !namesOtherModel(sheet.text, 'IOLMaster700') ? 20 : null;
  },

  read(sheet) {
    const reading = scanLabelledRows(sheet);
    // The device prints no aqueous depth: "AD" is ACD with a letter lost.
    const values = reading.values.filter(({ field }) => field !== 'aqueous_depth');
    return { ...reading, values: withNearestWitnesses(bestOfEach(values)), biometer: biometerCalled('IOLMaster700') };
  },
};
