import { biometerCalled, patternOf, UNLISTED } from '../names.js';
import { ANY_PAGE, K, type Profile } from '../profile.js';

export const ARGOS: Profile = {
  reader: 'argos',
  biometer: biometerCalled('Argos'),
  name: patternOf('Argos'),
  signs: [/\bPS\b|Pupil ?Size/, /\bLT\b|Lens ?Thickness/, /CCT|Corneal ?Thickness/, /Flat ?Meridian/, /\bmovu\b/],
  needs: { named: 2, unnamed: 5 },
  vocabulary: { WTW: 'CD' },
  alwaysPrints: [{ on: ANY_PAGE, fields: ['AL', 'ACD', 'LT', 'CCT', 'WTW', ...K] }],
  unlabelled: [
    /(?:^|\t)(?<name>\p{Lu}[\p{L} '-]+[,.] ?\p{Lu}[\p{L} '-]*?)(?: ?Date|\t|$)(?=(?:.*\n){0,2}.*\b[I1l]D ?:)/mu,
    /Examination(?<examDate>.*\n.*)/,
  ],
  hint: 'Argos: OD is the middle column. CD is WTW. The index is "Keratometric index (n)" in the note, and none of the table beneath.',
};

export const OA_2000: Profile = {
  reader: 'oa-2000',
  biometer: biometerCalled('OA-2000'),
  name: patternOf('OA-2000'),
  signs: [/Axial ?:/, /K[12l] ?\[D/, /KA[Il1] ?:/, /KR[Il1] ?:/, /Pachy ?:/, /Sex ?\/ ?DB/],
  needs: { named: 3, unnamed: 5 },
  knowsLayout: true,
  vocabulary: { index: 'KI', otherMeasure: 'KAI|KRI' },
  alwaysPrints: [{ on: /Axial ?:|K[12l] ?\[D/, fields: ['AL', 'ACD', 'LT', ...K] }],
  unlabelled: [/Sex ?\/ ?DB(?<birthDate>(?:(?!Date).){0,32})/],
  hint: 'OA-2000: "Axial" is AL, "Lens" LT, "Pachy" CCT and "KI" the index; "Ref" is not. "Sex/DB" gives gender and birth date.',
};

export const AL_SCAN: Profile = {
  reader: 'al-scan',
  biometer: UNLISTED,
  name: /AL[ -]?Scan/i,
  signs: [/2[.,] ?4(?!\d)/, /3[.,] ?3(?!\d)/, /Camellin/, /PS ?\((Meso|Photo)/, /\bKM\b/],
  needs: { named: 1, unnamed: 4 },
  vocabulary: {
    AL: 'Adição|Adición|Addition',
    pseudophakic: '{IOL,LIO} {de,} {acrílico,silicone,PMMA}|{acrylic,silicone,PMMA} IOL',
    otherMeasure: 'AL Offset',
  },
  alwaysPrints: [{ on: ANY_PAGE, fields: ['AL', ...K] }],
  habits: ['meanRowCounts', 'innerRingCounts'],
  hint: 'Nidek AL-Scan (Other): AL is the row "Addition" or "Adição" under the single readings, and K that of the 2.4 mm ring. It measures no LT: "LT: #" is an input.',
};

export const ALADDIN: Profile = {
  reader: 'aladdin',
  biometer: biometerCalled('Aladdin'),
  name: new RegExp(`${patternOf('Aladdin').source}|Topcon`, 'i'),
  signs: [/Measurement ?Summary/, /Data ?Measurements/, /Overview ?Biometer/, /KER ?:/],
  needs: { named: 1 },
  knowsLayout: true,
  vocabulary: { otherMeasure: 'AK|Dec' },
  alwaysPrints: [{ on: /Measurement ?Summary|Data ?Measurements|Comp\.? ?AL/, fields: ['AL', ...K] }],
  habits: ['columnsAreSingleReadings', 'pairOfKCounts'],
  familyNameFirst: true,
  hint: 'Aladdin: in "KER: 43.25/44.10 D CYL: -0.85 D Ax 95°" stand K1, K2 and the axis of K1; the rows K1 and K2 beneath are single readings. AK is not K.',
};

export const COLOMBO: Profile = {
  reader: 'colombo',
  biometer: UNLISTED,
  name: /Colombo|MOPTIM/i,
  signs: [/AXL ?\/ ?CR/, /SFCT/, /\bCWC\b/, /\bVT\b/],
  needs: { named: 1, unnamed: 2 },
  vocabulary: { otherMeasure: 'AXL/CR|AXL-ACD-LT|SFCT|VT|CWC' },
  alwaysPrints: [{ on: /AXL/, fields: ['AL', 'ACD', 'LT', 'CCT', ...K] }],
  hint: 'Moptim Colombo (Other): AXL is AL. RT and SFCT are not CCT.',
};

export const MYOPIA_MASTER: Profile = {
  reader: 'myopia-master',
  biometer: { device_name: 'Other', manufacturer: 'Oculus' },
  name: /Myopia ?Master/i,
  signs: [/\bR[Il]\s+LE\b/, /MYOPIA ?REPORT/i],
  needs: { named: 1, unnamed: 2 },
  vocabulary: { right: 'RI', otherMeasure: 'axis|cylinder' },
  unlabelled: [/MYOPIA ?Report\n(?<examDate>.*)/],
  hint: 'Myopia Master (Other, by Oculus): RI is the right eye and LE the left. "Keratometric Power" is a mean, and lengths in the prose are forecasts.',
};
