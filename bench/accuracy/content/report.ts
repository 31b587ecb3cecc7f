import {
  DEVICES,
  emptyMeasurements,
  EYES,
  type DeviceName,
  type EyeSide,
  type Manufacturer,
  type Measurements,
  type PkDeviceName,
} from '#biometry';
import type { Random } from '../random.js';
import { inventExam, type Exam, type MeasuredEye } from './exam.js';
import { Locale } from './locale.js';
import { PrintedEye } from './printed-eye.js';
import type { Language } from './vocabulary.js';

/** One invented exam on its way to a page. Like `PrintedEye`, it enters in the truth whatever a layout asks for. */
export class Report {
  readonly locale: Locale;
  /** Right, then left, measured or not. */
  readonly eyes: [PrintedEye, PrintedEye];
  /** A layout may change it before it prints anything. */
  readonly exam: Exam;
  private readonly printed = emptyMeasurements();
  private showsIndex = false;

  constructor(
    readonly random: Random,
    language: Language,
    exam?: Exam,
  ) {
    this.locale = new Locale(language, random);
    this.exam = exam ?? inventExam(random, language);
    const eye = (side: EyeSide): PrintedEye =>
      new PrintedEye(side, this.exam.eyes[side], this.printed, this.locale, random);
    this.eyes = [eye('right_eye'), eye('left_eye')];
  }

  get measuredEyes(): PrintedEye[] {
    return this.eyes.filter(({ isMeasured }) => isMeasured);
  }

  /** What was measured, for a layout to change before it prints. */
  get measurements(): MeasuredEye[] {
    return Object.values(this.exam.eyes).filter((eye) => eye !== null);
  }

  /** Both eyes, now and then the left one first. */
  eyesInAnyOrder(): PrintedEye[] {
    return this.random.chance(0.35) ? this.eyes.toReversed() : this.eyes;
  }

  /** Call before any posterior K is printed, which takes its device from here. */
  madeBy(device: DeviceName, manufacturer: Manufacturer = DEVICES[device].manufacturer): void {
    this.printed.data.biometer = { device_name: device, manufacturer };
  }

  /** For a device whose index cannot be set. */
  fixIndex(index: number): void {
    this.exam.index = index;
    for (const { values } of this.measurements) values.keratometric_index = index;
  }

  /** For a device that the schema names only as a source of posterior K. Call after that is printed. */
  posteriorBy(device: PkDeviceName): void {
    const posterior = this.printed.extra_data?.posterior_keratometry;
    if (posterior) posterior.pk_device_name = device;
  }

  name(arrange = (family: string, given: string): string => `${family}, ${given}`): string {
    const { familyName, givenName } = this.exam;
    const words = `${givenName} ${familyName}`.split(' ');
    this.printed.data.patient.name = words.map((word) => word.charAt(0)).join('');
    return arrange(familyName, givenName);
  }

  id(): string {
    return (this.printed.data.patient.id = this.exam.id);
  }

  born(): string {
    return this.locale.date((this.printed.data.patient.date_of_birth = this.exam.born));
  }

  examined(): string {
    return this.locale.date((this.printed.data.exam_date = this.exam.examined));
  }

  gender(): string {
    return this.locale.word((this.printed.data.patient.gender = this.exam.gender));
  }

  index(): string {
    this.showsIndex = true;
    return this.locale.number(this.exam.index, this.exam.index === 1.332 ? this.random.pick([3, 4]) : 4);
  }

  /** A printed index belongs to each eye that has K on the page. */
  truth(): Measurements {
    const truth = structuredClone(this.printed);
    for (const eye of EYES.map((side) => truth.data[side])) {
      if (this.showsIndex && eye.K1_magnitude !== null) eye.keratometric_index = this.exam.index;
    }
    return truth;
  }
}
