<!-- Track miles, from south to north. A mile of double track counts as two. -->
<mileage printed="ble-ctc" locator="Mileage table">
  <segment name="XB to E. Oakmont" one_way="3.54"/>
  <segment name="E. Oakmont to Deer Creek" single="4.36"/>
  <segment name="Deer Creek to Republic" two_way="3.44"/>
  <segment name="Republic to Culmerville" two_way="10.22"/>
  <segment name="Culmerville to Ivywood" single="3.93"/>
  <segment name="Ivywood to Meharg" two_way="14.92"/>
  <segment name="Meharg to Odell" single="6.25"/>
  <segment name="Odell to Oneida" one_way="12.26"/>
  <segment name="Oneida to Jamisonville" single="5.00"/>
  <segment name="Jamisonville to Sherwin" two_way="9.56"/>
  <segment name="Sherwin to Keisters" single="5.12"/>
  <segment name="Keisters to Carter" two_way="12.68"/>
  <segment name="Carter to FI South End" single="6.61"/>
  <segment name="FI South End to FI North End" single="1.68" siding="1.68"/>
  <segment name="FI North End to Kremis" single="14.01"/>
  <segment name="Kremis to KY" single="2.38" siding="2.38"/>
  <segment name="KY to Henlein" single="2.14" siding="2.14"/>
  <segment name="Henlein to KX South End" single="4.39"/>
  <segment name="KX South End to KX North End" single="0.44"/>
  <segment name="KX North End to KO" two_way="3.92"/>
  <segment name="KO to KO North End" two_way="4.12"/>
  <segment name="KO North End to MD South End" single="9.15"/>
  <segment name="MD South End to MD" single="1.48" siding="1.48"/>
  <segment name="MD to MD North End" single="0.50" siding="0.50"/>
  <segment name="MD North End to RX South End" single="16.60"/>
  <segment name="RX South End to RX" one_way="3.76"/>
  <segment name="KY to XN" route="Shenango" single="4.27"/>
  <segment name="XN to GV" route="Shenango" two_way="4.00"/>
  <segment name="GV to OW" route="Shenango" single="2.85"/>
  <segment name="OW to KO" route="Shenango" single="3.00"/>
</mileage>
