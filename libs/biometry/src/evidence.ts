/** What can speak for a value, by its name in `evidence`, in a clinician's words. */
export const EVIDENCE = {
  text_layer: "the PDF's own text",
  dicom_tag: 'a DICOM tag',
  device_export: "the device's own export",
  second_recogniser: 'a second recogniser',
  repeat: 'a repeat on another page',
  arithmetic: "the report's own arithmetic",
  lens_table: "the report's lens tables",
  gemini: 'Gemini',
  derived_from_radius: 'worked out from the radius',
  derived_from_aqueous_depth: 'worked out from the aqueous depth and the corneal thickness',
  derived_from_other_axis: 'worked out from the other axis',
  derived_from_single_readings: 'worked out from single readings',
} as const;

export type EvidenceName = keyof typeof EVIDENCE;
export const EVIDENCE_NAMES = Object.keys(EVIDENCE) as EvidenceName[];

/** The report does not print the value itself. */
export const isDerivation = (name: EvidenceName): boolean => name.startsWith('derived_');
