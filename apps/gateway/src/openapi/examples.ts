import { emptyEye, SCHEMA_VERSION, warningOf, type BiomResult, type Doubt } from '#biometry';

const READ_ONCE: Doubt = { kind: 'digits', reason: 'It was read once, with nothing to check it against.' };

/** An invented patient. */
export const EXAMPLE_RESULT: BiomResult = {
  data: {
    biometer: { device_name: 'IOLMaster700', manufacturer: 'Zeiss' },
    patient: { name: 'JD', id: '0012345', date_of_birth: '1954-03-28', gender: 'Female' },
    right_eye: { ...emptyEye(), AL: 23.62, ACD: 3.11, lens_status: 'Phakic' },
    left_eye: emptyEye(),
    exam_date: '2026-05-14',
  },
  extra_data: null,
  metadata: {
    schema_version: SCHEMA_VERSION,
    app_version: '1.0.0',
    request_id: '6f1c1f0e-5d0b-4f43-9c58-0b0d6f6f2a11',
    extraction: {
      method: 'BiomDIRECT',
      timestamp: '2026-05-14T09:30:00.000Z',
      filename: 'report.jpg',
      input_schema_version: SCHEMA_VERSION,
      reader: 'iolmaster-700',
    },
    verification: {
      status: 'review',
      fields: {
        'right_eye.AL': {
          state: 'confirmed',
          page: 1,
          box: [0.12, 0.39, 0.05, 0.01],
          doubts: [],
          evidence: ['second_recogniser', 'lens_table'],
        },
        'right_eye.ACD': {
          state: 'unconfirmed',
          page: 1,
          box: [0.12, 0.41, 0.04, 0.01],
          doubts: [READ_ONCE],
          evidence: [],
        },
        'right_eye.LT': {
          state: 'conflict',
          candidates: [4.38, 4.88],
          page: 1,
          box: [0.12, 0.43, 0.04, 0.01],
          doubts: [{ kind: 'digits', reason: 'Two readings of it disagree.' }],
          evidence: [],
        },
      },
      labels: {
        'patient.id': { state: 'unconfirmed', page: 1, box: [0.2, 0.1, 0.08, 0.01], doubts: [READ_ONCE], evidence: [] },
      },
      warnings: [
        warningOf('VALUE_CONFLICT', ['right_eye.LT'], 'The evidence disagrees. Read the value off the report.'),
      ],
    },
  },
  biompin: {
    pin: 'lunar-rocket-731904',
    expires_at: '2026-06-14T09:30:00.000Z',
    db_id: '0b9d3c52-7a51-4c0e-8f0a-2f6f4f1f7c33',
  },
};
