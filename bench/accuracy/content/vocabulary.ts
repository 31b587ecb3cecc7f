export const LANGUAGES = ['en', 'de', 'pt', 'es', 'fr', 'it', 'zh'] as const;
export type Language = (typeof LANGUAGES)[number];

/** In the order of `LANGUAGES`, with "|" between. The translations are a model's, not taken from devices. */
const TERMS = {
  patient: 'Patient|Patient|Paciente|Paciente|Patient|Paziente|患者',
  name: 'Name|Name|Nome|Nombre|Nom|Nome|姓名',
  id: 'Patient ID|Patienten-ID|ID de paciente|ID del paciente|ID patient|ID paziente|患者ID',
  born: 'Date of birth|Geburtsdatum|Data de nascimento|Fecha de nacimiento|Date de naissance|Data di nascita|出生日期',
  sex: 'Gender|Geschlecht|Sexo|Sexo|Sexe|Sesso|性别',
  Male: 'Male|Männlich|Masculino|Masculino|Masculin|Maschio|男',
  Female: 'Female|Weiblich|Feminino|Femenino|Féminin|Femmina|女',
  examined: "Exam date|Messdatum|Data da medição|Fecha de examen|Date d'examen|Data esame|检查日期",
  calibrated: 'Last calibration|Kalibrierprüfung am|Data da calibração|Calibración|Étalonnage|Calibrazione|校准日期',
  physician: 'Physician|Arzt|Médico|Médico|Médecin|Medico|医生',
  clinic: 'Eye Clinic|Augenklinik|Clínica de Olhos|Clínica Oftalmológica|Centre de la Vue|Clinica Oculistica|眼科中心',
  right: 'right|rechts|direita|derecho|droit|destro|右',
  left: 'left|links|esquerda|izquierdo|gauche|sinistro|左',
  right_eye: 'Right eye|Rechtes Auge|Olho direito|Ojo derecho|Œil droit|Occhio destro|右眼',
  left_eye: 'Left eye|Linkes Auge|Olho esquerdo|Ojo izquierdo|Œil gauche|Occhio sinistro|左眼',
  // The usual short forms. Portuguese, Spanish and French keep OD, but have their own for the left eye.
  shortRight: 'RE|RA|OD|OD|OD|OD|OD',
  shortLeft: 'LE|LA|OE|OI|OG|OS|OS',
  eye: 'Eye|Auge|Olho|Ojo|Œil|Occhio|眼别',
  status: "Eye status|Augenstatus|Status de olho|Estado del ojo|État de l'œil|Stato occhio|眼状态",
  Phakic: 'Phakic|Phak|Fácico|Fáquico|Phaque|Fachico|有晶状体',
  Pseudophakic: 'Pseudophakic|Pseudophak|Pseudofácico|Pseudofáquico|Pseudophaque|Pseudofachico|人工晶状体',
  vitreous: 'Vitreous body|Glaskörper|Corpo vítreo|Cuerpo vítreo|Corps vitré|Corpo vitreo|玻璃体',
  untreated: 'Untreated|Unbehandelt|Não tratado|Sin tratar|Non traité|Non trattato|未治疗',
  target: 'Target ref.|Zielrefr.|Refr.-alvo|Refr. objetivo|Réfraction cible|Refr. target|目标屈光度',
  biometry: 'Biometry|Biometrie|Biometria|Biometría|Biométrie|Biometria|生物测量',
  values:
    'Biometric values|Biometrische Werte|Valores biométricos|Valores biométricos|Valeurs biométriques|Valori biometrici|生物测量值',
  calculation: 'IOL calculation|IOL-Berechnung|Cálculo IOL|Cálculo de LIO|Calcul de LIO|Calcolo IOL|人工晶体计算',
  keratometry: 'Keratometry|Keratometrie|Ceratometria|Queratometría|Kératométrie|Cheratometria|角膜曲率',
  front:
    'Cornea Front|Hornhautvorderfläche|Córnea anterior|Córnea anterior|Cornée antérieure|Cornea anteriore|角膜前表面',
  back: 'Cornea Back|Hornhautrückfläche|Córnea posterior|Córnea posterior|Cornée postérieure|Cornea posteriore|角膜后表面',
  AL: 'Axial length|Achslänge|Comprimento axial|Longitud axial|Longueur axiale|Lunghezza assiale|眼轴长度',
  ACD: 'Anterior chamber depth|Vorderkammertiefe|Profundidade da câmara anterior|Profundidad de cámara anterior|Profondeur de chambre antérieure|Profondità camera anteriore|前房深度',
  AQD: 'Aqueous depth|Kammerwassertiefe|Profundidade do aquoso|Profundidad acuosa|Profondeur aqueuse|Profondità acqueo|房水深度',
  LT: 'Lens thickness|Linsendicke|Espessura do cristalino|Espesor del cristalino|Épaisseur du cristallin|Spessore del cristallino|晶状体厚度',
  CCT: 'Central corneal thickness|Zentrale Hornhautdicke|Espessura central da córnea|Espesor corneal central|Épaisseur cornéenne centrale|Spessore corneale centrale|中央角膜厚度',
  WTW: 'White-to-white|Weiß-zu-Weiß|Branco a branco|Blanco a blanco|Blanc à blanc|Bianco-bianco|白到白',
  K1: 'Flat K|K flach|K plano|K plana|K plat|K piatto|平坦K',
  K2: 'Steep K|K steil|K curvo|K curva|K cambré|K curvo|陡峭K',
  meanK: 'Mean K|K Mittel|K médio|K media|K moyen|K medio|平均K',
  cylinder: 'Astigmatism|Astigmatismus|Astigmatismo|Astigmatismo|Astigmatisme|Astigmatismo|散光',
  axis: 'Axis|Achse|Eixo|Eje|Axe|Asse|轴位',
  index:
    'Keratometric index|Keratometerindex|Índice ceratométrico|Índice queratométrico|Indice kératométrique|Indice cheratometrico|角膜屈光指数',
  pupil: 'Pupil|Pupille|Pupila|Pupila|Pupille|Pupilla|瞳孔',
  average: 'Avg.|Mittel|Média|Media|Moy.|Media|平均值',
  referral: 'Referral|Überweisung|Encaminhamento|Derivación|Courrier|Invio|转诊单',
  enclosed:
    'The measurements are enclosed.|Die Messwerte liegen bei.|Seguem as medidas.|Se adjuntan las medidas.|Veuillez trouver les mesures ci-jointes.|Si allegano le misure.|测量结果见附页',
  invoice: 'Invoice|Rechnung|Fatura|Factura|Facture|Fattura|发票',
  glasses:
    'Spectacle prescription|Brillenverordnung|Receita de óculos|Receta de gafas|Ordonnance de lunettes|Prescrizione occhiali|配镜处方',
};

export type Term = keyof typeof TERMS;

export function translate(term: Term, language: Language): string {
  return TERMS[term].split('|')[LANGUAGES.indexOf(language)] ?? term;
}

/** Invented people: any family name goes with any given name. */
export const NAMES: Record<Language, { family: string[]; given: string[] }> = {
  en: { family: ['Whitlock', "O'Dwyer", 'Pemberton', 'Ashby'], given: ['Robin', 'Morgan Lee', 'Leslie', 'Kim Taylor'] },
  de: { family: ['Öhlschläger', 'Brückner', 'Weißhaupt'], given: ['Toni', 'Kai Uli', 'Sascha'] },
  pt: { family: ['Magalhães', 'Brandão Leite', 'Antunes'], given: ['Darci', 'Ariel José', 'Íris'] },
  es: { family: ['Ibáñez Roca', 'Quiroga', 'Núñez'], given: ['Ángel', 'Cruz María', 'Trinidad'] },
  fr: { family: ['Lefèvre', 'Delacroix', 'Marchais'], given: ['Claude', 'Dominique', 'Camille Éden'] },
  it: { family: ['Bellandi', 'Zaccaria', 'Cantù'], given: ['Andrea', 'Celeste', 'Fiore Maria'] },
  zh: { family: ['Zhou', 'Liang', 'Xu'], given: ['Wenjing', 'Haoran', 'Yu'] },
};
