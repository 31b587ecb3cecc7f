import { biometerCalled, namesModel, namesOtherModel } from './names.js';
import { countSigns, type SheetReader } from './sheet-reader.js';

// The report may carry the maker's name alone.
const SIGNS = [/Heidelberg/i, /Engineering/i, /SimK|AQD/];

export const anterion: SheetReader = {
  name: 'anterion',
  knowsLayout: false,
  weigh(sheet) {
    const byMaker = countSigns(sheet, SIGNS) === SIGNS.length && !namesOtherModel(sheet.text, 'Anterion');
    return byMaker || namesModel(sheet.text, 'Anterion') ? 10 : null;
  },
  read: (_sheet, general) => ({ ...general(), biometer: biometerCalled('Anterion') }),
};
