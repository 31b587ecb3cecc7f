export const MANUFACTURERS = [
  'Alcon',
  'CSO',
  'HaagStreit',
  'Heidelberg',
  'Oculus',
  'Tomey',
  'Topcon',
  'Zeiss',
  'Other',
] as const;
export const PK_DEVICE_NAMES = [
  'Anterion',
  'EyestarES900',
  'Galilei',
  'IOLMaster700',
  'MS39',
  'Pentacam',
  'Other',
] as const;
export type Manufacturer = (typeof MANUFACTURERS)[number];
export type PkDeviceName = (typeof PK_DEVICE_NAMES)[number];

/** Closed, because clients validate it: an IOLMaster 500 is `Other` by `Zeiss`. */
export const DEVICES = {
  Aladdin: { manufacturer: 'Topcon', pkDeviceName: null },
  Anterion: { manufacturer: 'Heidelberg', pkDeviceName: 'Anterion' },
  Argos: { manufacturer: 'Alcon', pkDeviceName: null },
  EyestarES900: { manufacturer: 'HaagStreit', pkDeviceName: 'EyestarES900' },
  IOLMaster700: { manufacturer: 'Zeiss', pkDeviceName: 'IOLMaster700' },
  LenstarLS900: { manufacturer: 'HaagStreit', pkDeviceName: null },
  MS39: { manufacturer: 'CSO', pkDeviceName: 'MS39' },
  'OA-2000': { manufacturer: 'Tomey', pkDeviceName: null },
  PentacamAXL: { manufacturer: 'Oculus', pkDeviceName: 'Pentacam' },
  Other: { manufacturer: 'Other', pkDeviceName: 'Other' },
} as const satisfies Record<string, { manufacturer: Manufacturer; pkDeviceName: PkDeviceName | null }>;

export type DeviceName = keyof typeof DEVICES;
export const DEVICE_NAMES = Object.keys(DEVICES) as DeviceName[];
