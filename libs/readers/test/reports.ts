export const HEADER = `
  Patient          Example, Ada Marie
  Date of birth    03/04/1950        Gender    Female
  Patient ID       00471
  Physician        Someone Else
  Date of calibration test:  01/19/2026
  Date of measurement:       01/20/2026      n:  1.3375      CVD:  12.00 mm`;

export const IOLMASTER_700 = `${HEADER}
  OD: Cylinder: -0.85 D.
      OD                                                                                    OS
     right                              IOL calculation                                    left
   LS: Phakic      VS: Vitreous body               LS: Pseudophakic    VS: Vitreous body
  LVC: LASIK       LVC mode: Myopic               LVC: Untreated       LVC mode: -
   AL: 23.45 mm    SD: 12 µm                       AL: 23.61 mm        SD: 9 µm
  ACD: 3.12 mm     SD: 12 µm                      ACD: 4.60 mm         SD: 7 µm
   LT: 4.51 mm     SD: 3 µm                        LT: ---
   SE: 43.67 D          K1: 43.25 D  @ 95°         SE: 43.92 D          K1: 43.50 D  @ 80°
    K: -0.85 D @ 95°    K2: 44.10 D  @5°            K: -0.85 D @ 80°    K2: 44.35 D  @170°
  TSE: 43.80 D         TK1: 43.31 D  @ 91°        TSE: 44.03 D         TK1: 43.58 D  @ 77°
   TK: -0.98 D @ 91°   TK2: 44.29 D  @1°           TK: -0.91 D @ 77°   TK2: 44.49 D  @167°
     - Holladay 2 -                                  - Holladay 2 -
      ACD: +5.393                                     ACD: +5.393
    IOL (D)   Ref (D)                               IOL (D)   Ref (D)
    +21.50    -0.35                                 +21.00    -0.31
  IOLMaster 700        Version 1.90`;

export const IOLMASTER_700_NUMBERS =
  'OD AL 23.45, ACD 3.12, K1 43.25, K1@ 95, K2 44.1, K2@ 5, LT 4.51, n 1.3375; ' +
  'OS AL 23.61, ACD 4.6, K1 43.5, K1@ 80, K2 44.35, K2@ 170, n 1.3375';

export const LENSTAR = `
  example, ada, 14.03.1950                                           Calculation ID (CID): 2274
  ID 00471
  OD                                                                                         OS
  right eye                                                                            left eye
  LS900 20.01.2026   (n=1.3375)                     LS900 20.01.2026   (n=1.3375)
   AL [mm] 23.45   K1 [D/mm/°] 43.25/7.80@ 95        AL [mm] 23.61   K1 [D/mm/°] 43.50/7.76@ 80
  CCT [µm] 541     K2 [D/mm/°] 44.10/7.65@ 5        CCT [µm] 552     K2 [D/mm/°] 44.35/7.61@ 170
   AD [mm] 2.58     K [D/mm] 43.67/7.73              AD [mm] 2.65     K [D/mm] 43.92/7.68
  ACD [mm] 3.12  +AST [D/°] 0.85 @ 5                ACD [mm] 3.20  +AST [D/°] 0.85 @ 170
   LT [mm]                                           LT [mm] 4.44
  EyeSuite™ IOL, V4.11.2     SID: 9041`;

export const UNKNOWN_LAYOUT = `
  Name: Ada Example     ID: 00471
                 OD                 OS
  AL             23.45              23.61
  AQD            2.58               2.65
  ACD            3.12               3.20
  K1             43.25 @ 95         43.50 @ 80
  K2             44.10 @ 5          44.35 @ 170
  Mean K         43.67              43.92
  TK1            43.31 @ 91         43.58 @ 77`;
