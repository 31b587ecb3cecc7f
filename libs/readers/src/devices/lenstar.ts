import { isEyeSuite, readEyeSuite } from './eyesuite.js';
import { biometerCalled, namesModel } from './names.js';
import type { SheetReader } from './sheet-reader.js';

export const lenstar: SheetReader = {
  name: 'lenstar',
  knowsLayout: true,
  weigh: (sheet) => (isEyeSuite(sheet) ? 40 : null),
  read: (sheet) => ({
    ...readEyeSuite(sheet),
    biometer: namesModel(sheet.text, 'LenstarLS900')
      ? biometerCalled('LenstarLS900')
      : { device_name: 'Other', manufacturer: 'HaagStreit' },
  }),
};
