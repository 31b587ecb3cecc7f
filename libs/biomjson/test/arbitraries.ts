import {
  DEVICE_NAMES,
  DEVICES,
  EYE_FIELD_NAMES,
  FIELDS,
  GENDERS,
  initialsOf,
  LENS_STATUSES,
  MANUFACTURERS,
  PK_DEVICE_NAMES,
  POST_REFRACTIVE,
  POSTERIOR_FIELD_NAMES,
  type BiometryData,
  type Measurements,
  type NumberField,
} from '#biometry';
import fc from 'fast-check';

const record = <Model>(model: { [Key in keyof Model]: fc.Arbitrary<Model[Key]> }): fc.Arbitrary<Model> =>
  fc.record(model, { noNullPrototype: true }) as fc.Arbitrary<Model>;

function numberOf(field: NumberField): fc.Arbitrary<number> {
  const { min, max, decimals } = FIELDS[field];
  const scale = 10 ** decimals;
  const printed = fc.integer({ min: Math.round(min * scale), max: Math.round(max * scale) }).map((n) => n / scale);
  return decimals === 0 ? printed : fc.oneof(printed, fc.double({ min, max, noNaN: true }));
}

function numbersOf<Field extends NumberField>(fields: Field[]): Record<Field, fc.Arbitrary<number | null>> {
  return Object.fromEntries(fields.map((field) => [field, fc.option(numberOf(field))])) as any;
}

const choiceOf = <Choice extends string>(choices: readonly Choice[]): fc.Arbitrary<Choice | null> =>
  fc.option(fc.constantFrom(...choices));

const text = fc
  .oneof(
    fc.string({ unit: 'grapheme' }),
    fc.stringMatching(/^0{0,3}[0-9]{1,22}$/),
    fc.constantFrom('=1+1', '-7', '@x', '../../a', 'a,"b"\r\nc', 'constructor', '__proto__', 'null', '<b>&'),
  )
  .map((value) => value.normalize('NFC').trim() || null);

const name = fc
  .array(fc.constantFrom('Ana', 'de', 'Łukasz', 'Иван', 'Ωmega', '张', '小明', 'محمد', 'שרה', 'ßen'), { maxLength: 8 })
  .map((words) => initialsOf(words.join(' ')));

const date = fc
  .date({ min: new Date('1900-01-01'), max: new Date('2099-12-31'), noInvalidDate: true })
  .map((value) => value.toISOString().slice(0, 10));

const biometer: fc.Arbitrary<BiometryData['biometer']> = fc
  .tuple(fc.constantFrom(...DEVICE_NAMES), fc.constantFrom(...MANUFACTURERS))
  .map(([device, maker]) => ({
    device_name: device,
    manufacturer: device === 'Other' ? maker : DEVICES[device].manufacturer,
  }));

const eye = record({
  ...numbersOf(EYE_FIELD_NAMES),
  lens_status: choiceOf(LENS_STATUSES),
  post_refractive: choiceOf(POST_REFRACTIVE),
});
const posteriorEye = record(numbersOf(POSTERIOR_FIELD_NAMES));

/** Any `{data, extra_data}` that the server can answer with. */
export const validMeasurements: fc.Arbitrary<Measurements> = record({
  data: record({
    biometer,
    patient: record({ name, id: text, date_of_birth: fc.option(date), gender: choiceOf(GENDERS) }),
    right_eye: eye,
    left_eye: eye,
    exam_date: fc.option(date),
  }),
  extra_data: fc.option(
    record({
      notes: text,
      posterior_keratometry: fc.option(
        record({
          pk_device_name: fc.constantFrom(...PK_DEVICE_NAMES),
          right_eye: posteriorEye,
          left_eye: posteriorEye,
        }),
      ),
    }),
  ),
});
