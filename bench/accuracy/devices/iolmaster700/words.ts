import type { Report } from '../../content/report.js';

/** English, French and Portuguese, with "|" between. Those that no real page showed are a model's translations. */
const WORDS = {
  born: 'Date of birth|Né(e) le|Data de nascim.',
  calibrated: 'Date of calibration test:|Date du test de calibrage :|Data de verific. da calibr:',
  measured: 'Date of measurement:|Date de la mesure :|Data da medição:',
  operator: 'Operator|Opérateur|Operador',
  OD: 'right|droite|direita',
  OS: 'left|gauche|esquerda',
  refraction: 'Ref:|Réf:|Ref:',
  cornea: 'Corneal values|Valeurs de la cornée|Valores corneanos',
  total: 'Total Keratometry|Total Keratometry|Total Keratometry',
  back: 'Corneal back surface values|Valeurs de la face postérieure de la cornée|Valores da superfície corneana traseira',
  other: 'Other values|Autres valeurs|Demais valores',
  white: 'White-to-white and pupil values|Valeurs blanc au blanc et pupille|Valores de branco a branco e pupila',
  stored: 'Image stored|Image enregistrée|Imagem armazenada',
  image: 'Reference image|Image de référence|Imagem de referência',
  uncertain:
    'The keratometry value is uncertain.|La valeur de kératométrie est incertaine.|O valor de ceratometria é incerto.',
  lengthOD: "Axis length of right eye:|Longueur axiale de l'œil droit :|Comprimento axial do olho direito:",
  lengthsDiffer: 'The axial lengths differ by|Les longueurs axiales diffèrent de|Os comprimentos axiais diferem em',
  borderline: '(!) Borderline value|(!) Valeur limite|(!) Valor incerto',
  edited: '(*) Value edited manually|(*) Valeur modifiée manuellement|(*) Valor editado manualmente',
  missing: '--- no measured value|--- aucune valeur mesurée|--- sem valor medido',
  toricHeads:
    'IOL SE,IOL cyl,IOL axis,Ref SE,Ref sph,Ref cyl,Ref axis|LIO SE,Cyl LIO,Axe LIO,Réf SE,Réf sph,Réf cyl,Réf axe|IOL SE,Cil IOL,Eixo IOL,Ref SE,Ref esf,Ref cil,Ref eixo',
};

export function word({ locale }: Report, key: keyof typeof WORDS): string {
  return WORDS[key].split('|')[['en', 'fr', 'pt'].indexOf(locale.language)] ?? key;
}
