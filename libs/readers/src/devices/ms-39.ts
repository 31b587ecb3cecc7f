import { biometerCalled, namesModel, namesOtherModel } from './names.js';
import { countSigns, type SheetReader } from './sheet-reader.js';

const SIGNS = [/CCT ?\+ ?AqD ?=/, /W-W\*? ?=/];

export const ms39: SheetReader = {
  name: 'ms-39',
  knowsLayout: false,
  weigh(sheet) {
    const byLabels = countSigns(sheet, SIGNS) === SIGNS.length && !namesOtherModel(sheet.text, 'MS39');
    return byLabels || namesModel(sheet.text, 'MS39') ? 10 : null;
  },
  read: (_sheet, general) => ({ ...general(), biometer: biometerCalled('MS39') }),
};
