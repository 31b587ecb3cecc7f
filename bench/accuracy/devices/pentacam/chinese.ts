/** Pairs of English and Chinese, with "=" within and "|" between. */
export const CHINESE = new Map(
  `4 Maps Refractive=屈光四图|Refractive=屈光图|Last Name:=姓:|First Name:=名:|Date of Birth:=出生日期:|Eye:=眼睛:|Right=右眼
  Left=左眼|Exam Date:=检查日期:|Time:=时间:|Exam Info:=检查备注:|Cornea Front=角膜前表面|Cornea Back=角膜后表面|Rf:=平坦:|Rs:=陡峭:
  QS:=质量监控|Axis:=轴位:|(flat)=(平坦)|(steep)=(陡峭)|Astig:=散光:|Q-val.:=偏心率|(8mm)=(8毫米)|Rper:=周边曲率|Rmin:=最小曲率
  Pachy:=厚度:|Pupil Center:=瞳孔中心:|Pachy Apex:=顶点厚度:|Pachy Vertex N.:=顶点厚度:|Thinnest Locat.:=最薄点位置:
  K Max. (Front):=最大K值(前表面):|Cornea Volume:=角膜容积:|HWTW:=水平方向白到白|Chamber Volume:=前房容积:|Angle:=房角:
  A. C. Depth (Int.):=前房深度 (内):|A. C. Depth (Ext.):=前房深度 (外):|Pupil Dia:=瞳孔直径:|Enter IOP=输入眼压|IOP(Sum):=眼压(加):
  Lens Th.:=晶体厚度:|Axial Length:=眼轴长度:|Axial / Sagittal Curvature (Front)=轴向曲率(前表面)|Corneal Thickness=角膜厚度
  Elevation (Front)=高度(前表面)|Elevation (Back)=高度(后表面)|Curvature=曲率|Pachy.=厚度|Elevation=高度|Abs=绝对`
    .split(/\||\n +/)
    .map((pair) => pair.split('=') as [string, string]),
);
