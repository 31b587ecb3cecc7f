import { alScan } from './al-scan.js';
import { aladdin } from './aladdin.js';
import { anterion } from './anterion.js';
import { argos } from './argos.js';
import { colombo } from './colombo.js';
import { galileiG2 } from './galilei/g2.js';
import { galileiG6 } from './galilei/g6.js';
import { iolMaster700 } from './iolmaster700/index.js';
import { lenstar } from './lenstar.js';
import { myopiaMaster } from './myopia-master.js';
import { oa2000 } from './oa-2000.js';
import { pentacam, pentacamDisplays } from './pentacam/index.js';
import { twoDevices } from './two-devices.js';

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
  iolmaster700: iolMaster700,
  colombo,
  'myopia-master': myopiaMaster,
  'two-devices': twoDevices,
  'pentacam-displays': pentacamDisplays,
};

export type DeviceFamily = keyof typeof DEVICE_FAMILIES;
