import { DEVICES, type BiometryData, type DeviceName, type Manufacturer } from '#biometry';

export type Biometer = BiometryData['biometer'];

// Spaces are optional and look-alike characters allowed, for OCR.
const MODELS: [DeviceName, RegExp][] = [
  ['IOLMaster700', /[I1l]?[O0]L[ -]?Master[ ®™(R)]*7[0O]{2}/i],
  ['EyestarES900', /Eyestar|(?<![a-z])E[S5] ?9[0O]{2}/i],
  ['LenstarLS900', /Lenstar|(?<![a-z])L[S5] ?9[0O]{2}/i],
  ['PentacamAXL', /Pentacam/i],
  ['Anterion', /Anterion/i],
  ['MS39', /(?<![a-z])MS[ -]?39(?!\d)/i],
  ['Argos', /(?<![a-z])Argos(?![a-z])|ARG[O0][Ss]/],
  ['Aladdin', /Aladd[il]n/i],
  ['OA-2000', /[O0]A[ -]?2[0O]{3}/i],
];
const MAKERS: [Manufacturer, RegExp][] = [
  ['Zeiss', /[I1l]?[O0]L[ -]?Master/i],
  ['HaagStreit', /Haag[ -]?Streit|EyeSuite/i],
  ['Heidelberg', /Heidelberg ?Engineering/i],
  ['Oculus', /OCULUS(?! (DEXTER|SINISTER))|Oculus ?Optik/],
  ['Tomey', /Tomey/i],
  ['Topcon', /Topcon/i],
  ['CSO', /\bCSO\b|Costruzione Strumenti/],
];

/** A device whose maker the result has no name for either. */
export const UNLISTED: Biometer = { device_name: 'Other', manufacturer: 'Other' };

export function biometerCalled(name: DeviceName): Biometer {
  return { device_name: name, manufacturer: DEVICES[name].manufacturer };
}

/** Alcon and Zeiss make lenses too, so their names alone on a page say nothing of the biometer. */
export function biometerNamedIn(text: string): Biometer {
  const models = MODELS.filter(([, name]) => name.test(text));
  const [model] = models;
  if (model && models.length === 1) return biometerCalled(model[0]);
  const maker = models.length === 0 ? MAKERS.find(([, name]) => name.test(text)) : undefined;
  return { device_name: 'Other', manufacturer: maker?.[0] ?? 'Other' };
}

export const patternOf = (model: DeviceName): RegExp => MODELS.find(([name]) => name === model)?.[1] ?? /$^/;
