import { alScan } from './al-scan.js';
import { aladdin } from './aladdin.js';
import { anterion } from './anterion.js';
import { argos } from './argos.js';
import { galileiG2 } from './galilei/g2.js';
import { galileiG6 } from './galilei/g6.js';
import { lenstar } from './lenstar.js';
import { oa2000 } from './oa-2000.js';
import { pentacam } from './pentacam.js';

export const DEVICE_FAMILIES = {
  pentacam,
  argos,
  'oa-2000': oa2000,
  'al-scan': alScan,
  aladdin,
  anterion,
  lenstar,
  'galilei-g6': galileiG6,
  'galilei-g2': galileiG2,
};

export type DeviceFamily = keyof typeof DEVICE_FAMILIES;
