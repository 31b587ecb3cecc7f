import { EYE_LABELS, FIELDS, NUMBER_SLOTS, type BiometryData, type FieldPath, type NumberField } from '#biometry';

const SPELLINGS: Record<string, string> = {
  EyestarES900: 'Eyestar 900',
  HaagStreit: 'Haag-Streit',
  IOLMaster700: 'IOLMaster 700',
  LenstarLS900: 'Lenstar LS 900',
  MS39: 'MS-39',
  PentacamAXL: 'Pentacam AXL',
};

/** A device or a maker as it is written on the machine. */
export function spelt(name: string): string {
  return SPELLINGS[name] ?? name;
}

export function deviceLabel({ device_name: device, manufacturer }: BiometryData['biometer']): string {
  if (device === 'Other') return manufacturer === 'Other' ? 'Other device' : `${spelt(manufacturer)} device`;
  return manufacturer === 'Other' ? spelt(device) : `${spelt(manufacturer)} ${spelt(device)}`;
}

/** "K1", "K1 axis", "AL". */
export function shortLabel(field: NumberField): string {
  return field === 'keratometric_index' ? 'Index' : field.replace('_magnitude', '').replace('_', ' ');
}

export function slotOf(path: FieldPath): (typeof NUMBER_SLOTS)[number] {
  return NUMBER_SLOTS.find((slot) => slot.path === path)!;
}

/** "OD K1 axis". */
export function pathLabel(path: FieldPath): string {
  const { eye, field } = slotOf(path);
  return `${EYE_LABELS[eye]} ${shortLabel(field)}`;
}

/** Padded to the places that devices print, and never rounded. */
export function formatNumber(field: NumberField, value: number): string {
  const padded = value.toFixed(FIELDS[field].decimals);
  return Number(padded) === value ? padded : String(value);
}

export function withUnit(field: NumberField, value: number): string {
  const { unit } = FIELDS[field];
  return `${formatNumber(field, value)}${unit === '°' ? '' : ' '}${unit}`.trim();
}
