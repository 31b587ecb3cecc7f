import { eyeSuite } from './haag-streit.js';
import { nonReport } from './non-reports.js';
import { aladdin, alScan, argos, oa2000 } from './other-biometers.js';
import { anterion, ms39, pentacam } from './tomographers.js';
import { eyeColumns, eyeRows, stackedEyes } from './unbranded.js';
import { iolMaster500, iolMaster700Analysis, iolMaster700Calculation } from './zeiss.js';

export { coverSheet } from './parts.js';

export const FAMILIES = {
  'iolmaster-700-calculation': iolMaster700Calculation,
  'iolmaster-700-analysis': iolMaster700Analysis,
  'iolmaster-500': iolMaster500,
  eyesuite: eyeSuite,
  pentacam,
  anterion,
  'ms-39': ms39,
  argos,
  aladdin,
  'oa-2000': oa2000,
  'al-scan': alScan,
  'eye-columns': eyeColumns,
  'eye-rows': eyeRows,
  'stacked-eyes': stackedEyes,
  'non-report': nonReport,
};

export type Family = keyof typeof FAMILIES;
