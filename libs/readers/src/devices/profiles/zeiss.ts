import { biometerCalled, patternOf } from '../names.js';
import { K, type Profile } from '../profile.js';

export const IOLMASTER_700: Profile = {
  reader: 'iolmaster-700',
  biometer: biometerCalled('IOLMaster700'),
  name: patternOf('IOLMaster700'),
  signs: [
    ...[/\bLS ?[:：]/, /VS ?[:：]/, /LVC ?[:：]/, /CVD ?[:：]/, /CW.?Chord/i],
    ...[/\bSE ?[:：]/, /TSE ?[:：]/, /PSE ?[:：]/, /TK[1l] ?[:：]/, /SD ?[:：]/],
  ],
  needs: { named: 2, unnamed: 4 },
  weight: 50,
  knowsLayout: true,
  alwaysPrints: [
    { on: /\bSE ?[:：]/, fields: K },
    { on: /\b(AL|ACD|LT) ?[:：]/, fields: ['AL', 'ACD', 'LT'] },
  ],
  habits: ['columnsAreSingleReadings', 'printsNoAqueousDepth'],
  hint: '"IOLMaster 700" in the footer is IOLMaster700. Its posterior K is PK1 and PK2, on the page "Corneal values".',
};

export const IOLMASTER_500: Profile = {
  reader: 'iolmaster-500',
  biometer: { device_name: 'Other', manufacturer: 'Zeiss' },
  name: /[O0]L ?Master/i,
  signs: [
    ...[/SNR/, /Comp\.? ?AL|复合AL/, /R ?\/ ?SE/, /\bMV ?[:：]/, /Pup ?[:：]/, /Emme\.? ?[I1l]OL/],
    ...[/D ?\/ ?\d[.,]\d\d ?mm/, /Advanced ?Technology/i],
  ],
  needs: { named: 2, unnamed: 3 },
  weight: 40,
  knowsLayout: true,
  alwaysPrints: [{ on: /R ?\/ ?SE|\bMV ?[:：]/, fields: ['AL', ...K] }],
  habits: [
    'columnsAreSingleReadings',
    'printsNoAqueousDepth',
    'lastWtwCounts',
    'meanKHasNoAxes',
    'oneKWithoutCylinder',
    'graphShowsOneReading',
  ],
  surgeryFormulas: [
    [/Haigis\S? ?- ?L\W{1,3}(m[iy]op|近视)/i, 'Myopic LVC'],
    [/Haigis\S? ?- ?L\W{1,3}(h[iy]per|远视)/i, 'Hyperopic LVC'],
  ],
  hint: '"IOLMaster Advanced Technology" is the IOLMaster 500: Other, by Zeiss. After "Comp. AL: Evaluation!" AL is null, and the number is an SNR. The formula "Haigis-L (myopic)" means Myopic LVC.',
};
