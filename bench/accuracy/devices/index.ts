import { alScan } from './al-scan.js';
import { argos } from './argos.js';
import { oa2000 } from './oa-2000.js';
import { pentacam } from './pentacam.js';

export const DEVICE_FAMILIES = { pentacam, argos, 'oa-2000': oa2000, 'al-scan': alScan };

export type DeviceFamily = keyof typeof DEVICE_FAMILIES;
