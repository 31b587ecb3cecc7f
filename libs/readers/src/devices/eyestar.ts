import { isEyeSuite, readEyeSuite } from './eyesuite.js';
import { biometerCalled, namesModel } from './names.js';
import type { SheetReader } from './sheet-reader.js';

export const eyestar: SheetReader = {
  name: 'eyestar',
  knowsLayout: true,
  // The model is named in tiny print only, but the Lenstar cannot measure the back of the cornea.
  weigh: (sheet) =>
    isEyeSuite(sheet) && (namesModel(sheet.text, 'EyestarES900') || /S[il]mPK/.test(sheet.text)) ? 45 : null,
  read: (sheet) => ({ ...readEyeSuite(sheet), biometer: biometerCalled('EyestarES900') }),
};
