import { biometerCalled, patternOf, UNLISTED } from '../names.js';
import { K, type Profile } from '../profile.js';

export const PENTACAM: Profile = {
  reader: 'pentacam',
  biometer: biometerCalled('PentacamAXL'),
  tomographer: 'Pentacam',
  name: patternOf('PentacamAXL'),
  signs: [/\bR[fs] ?[:：]/, /Pachy ?(Apex|Vertex)|顶点厚度/, /Thinnest ?Locat|最薄点/, /Rper/, /Q-val/, /\bRm ?[:：]/],
  needs: { named: 0, unnamed: 4 },
  weight: 10,
  vocabulary: {
    K1: '平坦',
    K2: '陡峭|陡',
    // Its boxes clip their labels, and older versions call the diameter "Ø Cornea".
    WTW: '水平方向白|水平方向|{Ø,O,} Cornea',
    LT: 'Lens Th',
    otherMeasure: 'Angle|Cornea Volume|Pachy Thin|Enter IOP',
    // The head of the column of thicknesses.
    harmless: 'Pachy',
  },
  alwaysPrints: [
    { on: /Pupil ?Center|Thinnest ?Locat|瞳孔中心/, fields: ['CCT', ...K] },
    { on: /Cornea ?Front|角膜前表面/, fields: ['K1_axis', 'K2_axis'] },
    { on: /Cornea ?Back|角膜后表面/, fields: ['PK1_magnitude', 'PK2_magnitude', 'PK1_axis', 'PK2_axis'] },
  ],
  habits: ['printsOneAxis', 'depthMayBeInternal'],
  hint: 'Pentacam: CCT is Pachy Apex or Pachy Vertex. "Cornea Back" is posterior K. Its one axis is marked (flat) or (steep), and the other is 90° away.',
};

export const ANTERION: Profile = {
  reader: 'anterion',
  biometer: biometerCalled('Anterion'),
  tomographer: 'Anterion',
  // The report may carry the maker's name alone.
  name: /Anterion|Heidelberg\s*Engineering/i,
  signs: [/SimK/, /AQD/, /Anterion/i],
  needs: { named: 1 },
  weight: 10,
  alwaysPrints: [{ on: /SimK/, fields: K }],
  hint: 'Anterion: K is SimK (flat) and SimK (steep), and ACD is "CCT + AQD". Both eyes may stand in one table at the right, beside their difference.',
};

export const MS_39: Profile = {
  reader: 'ms-39',
  biometer: biometerCalled('MS39'),
  tomographer: 'MS39',
  name: patternOf('MS39'),
  signs: [/CCT ?\+ ?AqD ?=/, /W-W\*? ?=/],
  needs: { named: 0, unnamed: 2 },
  weight: 10,
  hint: 'MS-39: "CCT + AqD = 0.545 + 2.95 = 3.50 mm" gives CCT and ACD. W-W is WTW.',
};

export const GALILEI: Profile = {
  reader: 'galilei',
  biometer: UNLISTED,
  tomographer: 'Galilei',
  // Mostly a logo, and no text.
  name: /Galilei|Ziemer/i,
  signs: [/(Flat|Steep) ?SimK/, /TCP ?[Il1]OL/, /WTW[,.] ?N-T/, /\(-Q\)/, /Instantaneous/, /Kappa ?Dist/],
  needs: { named: 1, unnamed: 3 },
  vocabulary: { totalK: '{flat,steep,mean} TCP{IOL,}' },
  alwaysPrints: [{ on: /(Flat|Steep) ?SimK/, fields: K }],
  unlabelled: [
    /^(?<name>\p{Lu}[\p{L} ,.'-]+?)\s*(?<birthDate>\d{4} ?\p{L}{3} ?\d\d)(?! ?-)(?:[ \t](?<id>[\w-]*\d{3,}))?/mu,
    /(?<examDate>\d{4} ?\p{L}{3} ?\d\d) ?- ?\d\d?:\d\d/u,
  ],
  familyNameFirst: true,
  hint: 'Ziemer Galilei (Other; pk_device_name Galilei): K is Flat and Steep SimK, and posterior K is under "Posterior Axial Curvature", never a tangential block. "Central" is not CCT.',
};
