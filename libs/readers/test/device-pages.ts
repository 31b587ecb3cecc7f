// One page of each device, with invented values and the traps that its real reports hold.

export const ARGOS = `
  Example Clinic                                   Examination
                                                   20/01/2026
  EXAMPLE, ADA               Date of Birth: 14/03/1950
  ID: 00471
                                  OD                          OS
                                  Right eye                   Left eye
  AL                              23.45 mm                    23.61 mm
  CCT                             541µm                       552µm
  AD                              2.58 mm                     2.65 mm
  ACD                             3.12 mm                     3.20 mm
  LT                              4.51 mm                     4.44 mm
  PS                              4.10 mm                     4.20 mm
  CD                              13.05 mm                    12.90 mm
  Flat Meridian                   43.25 D 7.80 mm @ 95°       43.50 D 7.76 mm @ 80°
  Steep Meridian                  44.10 D 7.65 mm @ 5°        44.35 D 7.61 mm @ 170°
  Note:  Keratometric index (n) = 1.3375
         Retina thickness 300µm
              OD      OS
  Aqueous     1.336   1.336
  ARGOS1.5, SN : 10000000001                       movu`;

export const OA_2000 = `
  ID: 00471                 Name: ADA EXAMPLE
  Sex/DB: Female / 14/Oct/1950                        Date: 20/Jan/2026
  R       Axial:23.45mm   Phakic                      L       Axial:23.61mm   Phakic
  (OD)    ACD: 3.12mm  SD:0.01  Ref:1.3496            (OS)    ACD: 3.20mm  SD:0.01  Ref:1.3496
          Lens: 4.51mm  SNR:99  Immersion                     Lens: 4.44mm  SNR:99  Immersion
  K1[D/mm]: 43.25 / 7.80 @ 95° Φ2.5mm                 K1[D/mm]: 43.50 / 7.76 @ 80° Φ2.5mm
  K2[D/mm]: 44.10 / 7.65 @  5° CYL: -0.85             K2[D/mm]: 44.35 / 7.61 @170° CYL: -0.85
  Avg K:43.68/ 7.73 KAI: 5.68@248 A KRI: 2.02 A       Avg K:43.93/ 7.68 KAI: 3.33@10 A KRI: 2.76 A
  WTW: 11.91mm   Pupil: 4.10mm                        WTW: 12.02mm   Pupil: 4.20mm
  Pachy: 541µm                                        Pachy: 552µm
  Target Ref: 0.00 D   KI: 1.3375                     Target Ref: 0.00 D   KI: 1.3375
  OA-2000 IOL cal.OPT                                 TOMEY`;

export const AL_SCAN = `
  ID: 00471        Nome: EXAMPLE,ADA
  Data de Nascimento: 14/Outubro/1950
  Direito                                                                Esquerdo
  Tipo de Olho: Fácico                       Tipo de Olho: IOL de acrílico
  AL         SNR                             AL         SNR
  23.44      12.1                            23.62      11.0
  23.47      11.8                            23.60      10.7
  Adição: 23. 45 mm  21.5                    Adição: 23. 61 mm  20.3
  KM   Índice Refr.: 1. 3375
  φ2.4 mm                                    φ2.4 mm
  K1: 43. 25 D @ 95°                         K1: 43. 50 D @ 80°
  K2: 44. 10 D @  5°                         K2: 44. 35 D @170°
  φ3.3 mm                                    φ3.3 mm
  K1: 43. 11 D @ 92°                         K1: 43. 38 D @ 77°
  K2: 43. 95 D @  2°                         K2: 44. 23 D @167°
  CCT: 541 µm                                CCT: 552 µm
  ACD: 3. 12 mm                              ACD: Erro
  Camellin-Calossi                           Camellin-Calossi
  LT: # 4.00 mm                              LT: # 4.00 mm
  NIDEK AL-Scan OPTICAL BIOMETER`;

export const ALADDIN = `
  TOPCON
  Patient : EXAMPLE ADA                Exam Date : 20/01/2026
  Patient ID : 00471                   Date Of Birth : 14/03/1950
  OD                                                                              OS
  Comp. AL: 23.45 mm                            Comp. AL: 23.61 mm
  Value Corneal Curvature                       Value Corneal Curvature
  KER: 43.25/44.10 D  CYL: -0.85 D Ax 95°       KER: 43.50/44.35 D  CYL: -0.85 DAx 80°
  K1: 7.81 mm @ 93°   43.21 D                   K1: 7.77 mm @ 78°   43.44 D
  K2: 7.66 mm @ 3°    44.06 D                   K2: 7.62 mm @ 168°  44.29 D
  CCT: 0.541mm                                  CCT: 0.552mm
  Overview Biometer Measurements                ALADDIN`;

export const ANTERION = `
  ANTERION                                                       HEIDELBERG ENGINEERING
  OD 20/01/2026                 OS 20/01/2026                 Premium IOL
                                                                               OD              OS              OD - OS
                                                              SimK (steep)     44.10 D @ 5°    44.35 D @ 170°  -0.25 D
                                                              SimK (flat)      43.25 D @ 95°   43.50 D @ 80°   -0.25 D
                                                              CCT (vertex)     541 µm          552 µm          -11 µm
                                                              CCT + AQD        3.12 mm         4.70 mm         -1.58 mm
                                                              Lens thickness   4.51 mm         n/a             n/a
                                                              Axial length
                                                              Length           23.45±0.00 mm   23.61±0.00 mm   -0.16 mm
  Axial length: 23.45 mm        Axial length: 23.61 mm
  Eye status: Phakic            Eye status: Pseudophakic`;

export const LENSTAR_RADIUS_FIRST = `
  EXAMPLE ADA, 14/03/1950
  ID 00471
  OD                                                    OS
  LS900 20/01/2026 - 1                                  LS900 20/01/2026 - 1
  AL [mm]  23,45    R1[mm/D/°] 7,80 / 43,25 @ 95        AL [mm]  23,61    R1[mm/D/°] 7,76 / 43,50 @ 80
  CCT [µm] 541      R2[mm/D/°] 7,65 / 44,10 @ 5         CCT [µm] 552      R2[mm/D/°] 7,61 / 44,35 @ 170
  AD [mm]  2,58     R [mm/D]   7,73 / 43,67             AD [mm]  2,65     R [mm/D]   7,68 / 43,92
  ACD [mm] 3,12     +AST [D/°] 0,85 @ 5                 ACD [mm] 3,20     +AST [D/°] 0,85 @ 170
  LT [mm]  4,51     n []       1,3375                   LT [mm]  4,44     n []       1,3375
  EyeSuite™ IOL, V4.2.1`;

/** The left eye's half is empty. */
export const GALILEI_G6 = `
  EXAMPLE ADA 1950 Mar 14       00471
  2026 Jan 20 - 09:35
  OD                                                              OS
      Biometry                                          n 1.3375
                   AL  23.45mm                 ACD 3.12mm
       Flat SimK (K1)  43.25D                   R1 7.80mm    95°
      Steep SimK (K2)  44.10D                   R2 7.65mm     5°
                  CCT  541µm           Mean TCPIOL 43.10D
                   LT  4.51mm             WTW, N-T 11.91mm`;

export const GALILEI_G2 = `
  EXAMPLE ADA 1950 Mar 14       00471
  2026 Jan 20 - 09:35
  OD
  SimK                            n 1.3375
   Flat SimK 43.40D    96°        R1 7.78mm
  Steep SimK 44.20D     6°        R2 7.64mm
  Anterior Instantaneous Curvature (Tangential)
      Flat K 43.10D    91°
     Steep K 44.60D     1°
  Posterior Axial Curvature
      Flat K -6.05D   171°
     Steep K -6.38D    81°
  Posterior Instantaneous Curvature (Tangential)
      Flat K -5.91D   166°
     Steep K -6.52D    76°
  Pachymetry
     Central 549µm
         CCT 544µm
  Anterior Chamber and Biometry
    WTW, N-T 11.91mm
         AQD 2.58mm`;

export const COLOMBO = `
  MOPTIM
  Nome: ADA EXAMPLE        ID: 00471       Data Nasc: 1950-03-14
  Fácico/Vítreo normal/                        Fácico/Vítreo normal/
  OD                                Biometric Values                                OS
  AXL                       23.45 mm           AXL                       23.61 mm
  CCT                       541.2 µm           CCT                       551.7 µm
  ACD                        3.12 mm           ACD                        3.20 mm
  LT                         4.51 mm           LT                         4.44 mm
  VT                        15.82 mm           VT                        15.97 mm
  SFCT                        412 µm           SFCT                        430 µm
  K1(Plano)    43.25 D/7.80 mm  @95°           K1(Plano)    43.50 D/7.76 mm  @80°
  K2(Íngreme)  44.10 D/7.65 mm   @5°           K2(Íngreme)  44.35 D/7.61 mm @170°
  AXL/CR                        3.03           AXL/CR                        3.07`;

export const MYOPIA_MASTER = `
  MYOPIA Report
  2026-01-20
  Name                Date of birth, Age          ID
  Ada Example         2014-03-14, 11.8 Y.         00471
     RI         LE            RI              LE                RI                    LE
    SEQ        SEQ       Axial length    Axial length   Keratometric Power    Keratometric Power
  -0.50 D    -1.00 D       23.45 mm        23.61 mm           43.0 D                42.3 D
    Axis       Axis
    137°       144°
  OCULUS Myopia Master®`;

export const MYOPIA_FORECAST = `
  Without treatment, the right eye may reach an axial length of 24.14 mm by the age of 18.
  The present axial length alone places a child, and the forecast may be wrong.

  Axial length [mm]
  27.0



  26.0



  25.0



  24.0



  23.0`;

export const IOLMASTER_700_CORNEA = `
  OD                                                                          OS
  Valores corneanos                            Valores corneanos
   SE: 43.67 D (!)                              SE: 43.92 D
   K1: 43.25 D  @ 95°                           K1: 43.50 D  @ 80°
   K2: 44.10 D  @ 5°                            K2: 44.35 D  @ 170°
  Valores da superfície corneana traseira      Valores da superfície corneana traseira
  PSE: -5.89 D                                 PSE: -5.95 D
  PK1: -5.66 D  @ 2°                           PK1: -5.80 D  @ 175°
  PK2: -6.14 D  @ 92°                          PK2: -6.11 D  @ 85°
  ΔPK: -0.48 D  @ 92°                          ΔPK: -0.31 D  @ 85°
  IOLMaster 700`;

/** A colour scale stands just right of the values, and a map beside that. */
export const PENTACAM = `
  OCULUS - PENTACAM   4 Maps Refractive
  Last Name: Example
  First Name: Ada
  Date of Birth: 14/03/1950   Eye: Right
  Exam Date: 20/01/2026
                Cornea Front                            Corneal Thickness
  Rf: 7.80 mm      K1: 43.3 D             300                            OD
  Rs: 7.65 mm      K2: 44.1 D             340          601    612
                   Axis:                  380       577    560    590
  QS: OK           (flat)  95.2°          420       565    541    571
                                          460       580    566    585
                Cornea Back               500          622    630
  Rf: 6.42 mm      K1: -6.2 D             540
  Rs: 6.16 mm      K2: -6.5 D                    8      4      0      4      8
                   Axis:
  QS: OK           (flat)  176.0°
  Pupil Center:   557 µm
  Pachy Apex:     553 µm
  A. C. Depth (Int.):  2.85 mm`;
