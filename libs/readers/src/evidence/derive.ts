import { FIELDS, isAccepted, type EvidenceName, type NumberField } from '#biometry';
import { isAxis, isField, OTHER_AXIS, type Quantity } from '../quantities.js';
import { decide, dossierOf, hasSureDigits, standingDoubts, type Dossier } from '../verdict/decide.js';
import type { DoubtName } from '../verdict/doubts.js';
import { perpendicularTo, posteriorPowerOfRadius, powerOfRadius, USUAL_INDEX } from './arithmetic.js';
import type { Observation } from './record.js';

interface Derivation {
  field: NumberField;
  from: Quantity[];
  formula: (...values: number[]) => number;
  evidence: EvidenceName;
  doubts?: DoubtName[];
}

/** Adds the fields that the page gives only by way of others. Each has the doubts of every number in it. */
export function deriveMissing(dossiers: Map<Quantity, Dossier>, observations: Observation[]): void {
  for (const { field, from, formula, evidence, doubts = [] } of derivationsFor(dossiers, observations)) {
    const parts = from.flatMap((quantity) => {
      const part = dossiers.get(quantity);
      const isPossible = (value: number): boolean => !isField(quantity) || isAccepted(quantity, value);
      return part && decide(part, isPossible).check.state !== 'conflict' ? part : [];
    });
    if (dossiers.has(field) || !from.every((quantity) => dossiers.has(quantity))) continue;
    const { page = null, box = null } = dossiers.get(from[0] as Quantity) ?? {};
    if (parts.length < from.length) {
      dossiers.set(field, dossierOf<number>(null, { doubts: ['partInDoubt'], page, box }));
      continue;
    }
    const scale = 10 ** FIELDS[field].decimals;
    const value = Math.round(formula(...parts.map((part) => part.value ?? NaN)) * scale + 1e-6) / scale;
    const inherited = parts.every(hasSureDigits) ? parts.flatMap((part) => part.evidence) : [];
    const known = {
      doubts: [...doubts, ...parts.flatMap(standingDoubts)],
      evidence: [evidence, ...inherited],
      exact: doubts.length === 0 && parts.every((part) => part.exact),
    };
    dossiers.set(field, dossierOf(value, { ...known, page, box }));
  }
}

function derivationsFor(dossiers: Map<Quantity, Dossier>, observations: Observation[]): Derivation[] {
  const depth: Derivation = {
    field: 'ACD',
    from: ['aqueous_depth', 'CCT'],
    formula: (aqueous, cornea) => aqueous + cornea / 1000,
    evidence: 'derived_from_aqueous_depth',
  };
  // Where OCR read one power, the page prints them all.
  const hasPowers = observations.some(({ field, source }) => source === 'ocr' && field.endsWith('magnitude'));
  const powers = (hasPowers ? [] : (['K1', 'K2'] as const)).flatMap((meridian): Derivation[] => {
    const [field, radius, evidence] = [`${meridian}_magnitude`, `${meridian}_radius`, 'derived_from_radius'] as const;
    return [
      dossiers.has('keratometric_index')
        ? { field, from: [radius, 'keratometric_index'], formula: powerOfRadius, evidence }
        : {
            field,
            from: [radius],
            formula: (mm) => powerOfRadius(mm, USUAL_INDEX),
            evidence,
            doubts: ['indexAssumed'],
          },
      { field: `P${field}`, from: [`P${radius}`], formula: posteriorPowerOfRadius, evidence, doubts: ['indexAssumed'] },
    ];
  });
  const axes = observations.flatMap(({ field, impliesOtherAxis }): Derivation[] => {
    if (!impliesOtherAxis || !isAxis(field)) return [];
    const doubts: DoubtName[] = impliesOtherAxis === 'surely' ? [] : ['rightAngleAssumed'];
    return [
      {
        field: OTHER_AXIS[field],
        from: [field],
        formula: perpendicularTo,
        evidence: 'derived_from_other_axis',
        doubts,
      },
    ];
  });
  return [depth, ...powers, ...axes];
}
