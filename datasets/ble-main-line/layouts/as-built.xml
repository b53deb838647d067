<layout title="CTC from XB to RX, as built in 1956">
  <main from="-1.5" to="124.75" speed_mph="45" increasing="northward" decreasing="southward" superior="southward" printed="ble-ctc" locator="Train Performance Improved">
    <basis of="from to" assumed="The line is carried a mile and a half into each yard."/>
    <basis of="superior" derived="Southward loads have preference." source="ble-ctc" locator="Train Performance Improved"/>
  </main>
  <signal-types others="two-arm" printed="ble-ctc" locator="Chart of aspects"/>

  <double-track name="North Bessemer" derived="The mileage table, summed from XB with double track halved." source="ble-ctc" locator="Mileage table">
    <to name="E. Oakmont" at="1.77" switch="dual-control" speed_mph="40" lever="2">
      <basis of="switch" printed="ble-ctc" locator="Audio-Frequency Overlay Track Circuits"/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 20 turnout, and numbered for its milepost."/>
    </to>
  </double-track>
  <double-track name="Republic" both_ways="yes" derived="The mileage table, summed from XB with double track halved." source="ble-ctc" locator="Mileage table">
    <from name="Deer Creek" at="6.13" switch="dual-control" speed_mph="30" lever="6">
      <basis of="switch" printed="ble-ctc" locator="Audio-Frequency Overlay Track Circuits"/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 16 turnout, and numbered for its milepost."/>
    </from>
    <to name="Culmerville" at="12.96" switch="dual-control" speed_mph="40" lever="13">
      <basis of="switch" printed="ble-ctc" locator="Audio-Frequency Overlay Track Circuits"/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 20 turnout, and numbered for its milepost."/>
    </to>
  </double-track>
  <double-track name="Ivywood" both_ways="yes" derived="The mileage table, summed from XB with double track halved." source="ble-ctc" locator="Mileage table">
    <from name="Ivywood" at="16.89" switch="dual-control" speed_mph="40" lever="17">
      <basis of="switch" printed="ble-ctc" locator="Audio-Frequency Overlay Track Circuits"/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 20 turnout, and numbered for its milepost."/>
    </from>
    <to name="Meharg" at="24.35" switch="dual-control" speed_mph="40" lever="24">
      <basis of="switch" printed="ble-ctc" locator="Audio-Frequency Overlay Track Circuits"/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 20 turnout, and numbered for its milepost."/>
    </to>
  </double-track>
  <double-track name="Odell" derived="The mileage table, summed from XB with double track halved." source="ble-ctc" locator="Mileage table">
    <from name="Odell" at="30.6" switch="dual-control" speed_mph="40" lever="31">
      <basis of="switch" printed="ble-ctc" locator="Audio-Frequency Overlay Track Circuits"/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 20 turnout, and numbered for its milepost."/>
    </from>
    <to name="Oneida" at="36.73" switch="dual-control" speed_mph="40" lever="37">
      <basis of="switch" printed="ble-ctc" locator="Audio-Frequency Overlay Track Circuits"/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 20 turnout, and numbered for its milepost."/>
    </to>
  </double-track>
  <double-track name="Jamisonville" both_ways="yes" derived="The mileage table, summed from XB with double track halved." source="ble-ctc" locator="Mileage table">
    <from name="Jamisonville" at="41.73" switch="dual-control" speed_mph="40" lever="42">
      <basis of="switch" printed="ble-ctc" locator="Audio-Frequency Overlay Track Circuits"/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 20 turnout, and numbered for its milepost."/>
    </from>
    <to name="Sherwin" at="46.51" switch="dual-control" speed_mph="40" lever="47">
      <basis of="switch" printed="ble-ctc" locator="Audio-Frequency Overlay Track Circuits"/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 20 turnout, and numbered for its milepost."/>
    </to>
  </double-track>
  <double-track name="Keisters" both_ways="yes" derived="The mileage table, summed from XB with double track halved." source="ble-ctc" locator="Mileage table">
    <from name="Keisters" at="51.63" switch="dual-control" speed_mph="40" lever="52">
      <basis of="switch" printed="ble-ctc" locator="Audio-Frequency Overlay Track Circuits"/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 20 turnout, and numbered for its milepost."/>
    </from>
    <to name="Carter" at="57.97" switch="dual-control" speed_mph="40" lever="58">
      <basis of="switch" printed="ble-ctc" locator="Audio-Frequency Overlay Track Circuits"/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 20 turnout, and numbered for its milepost."/>
    </to>
  </double-track>
  <double-track name="Albion" derived="The mileage table, summed from XB with double track halved." source="ble-ctc" locator="Mileage table">
    <from name="RX South End" at="121.37" switch="dual-control" speed_mph="40" lever="121">
      <basis of="switch" printed="ble-ctc" locator="Audio-Frequency Overlay Track Circuits"/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 20 turnout, and numbered for its milepost."/>
    </from>
  </double-track>
  <control-point name="Republic" at="7.85" derived="The mileage table, summed from XB with double track halved." source="ble-ctc" locator="Mileage table"/>

  <indicator name="Curtisville S" at="11.5" direction="northward" when="signal RA13 or signal RD13" printed="ble-ctc" locator="Special Starting Signal">
    <basis of="at" assumed="Out of sight of Culmerville."/>
    <basis of="when" derived="The northward home signal at Culmerville, taken as that of either track." source="ble-ctc" locator="Special Starting Signal"/>
  </indicator>

  <!-- The article counts 13 hand-throw crossovers between the two mains, and places none. -->
  <crossover name="North Bessemer crossover" at="1.0" track="2" to="1" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 13, spread over the double track. Each trails with the current of traffic."/>
  <crossover name="Republic crossover 1" at="9.2" track="2" to="1" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 13, spread over the double track. Each trails with the current of traffic."/>
  <crossover name="Republic crossover 2" at="11.9" track="2" to="1" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 13, spread over the double track. Each trails with the current of traffic."/>
  <crossover name="Ivywood crossover 1" at="18.9" track="2" to="1" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 13, spread over the double track. Each trails with the current of traffic."/>
  <crossover name="Ivywood crossover 2" at="22.4" track="2" to="1" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 13, spread over the double track. Each trails with the current of traffic."/>
  <crossover name="Odell crossover 1" at="32.4" track="2" to="1" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 13, spread over the double track. Each trails with the current of traffic."/>
  <crossover name="Odell crossover 2" at="35.0" track="2" to="1" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 13, spread over the double track. Each trails with the current of traffic."/>
  <crossover name="Jamisonville crossover 1" at="43.1" track="2" to="1" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 13, spread over the double track. Each trails with the current of traffic."/>
  <crossover name="Jamisonville crossover 2" at="45.2" track="2" to="1" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 13, spread over the double track. Each trails with the current of traffic."/>
  <crossover name="Keisters crossover 1" at="53.5" track="2" to="1" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 13, spread over the double track. Each trails with the current of traffic."/>
  <crossover name="Keisters crossover 2" at="56.1" track="2" to="1" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 13, spread over the double track. Each trails with the current of traffic."/>
  <crossover name="KO crossover" at="92.7" track="2" to="1" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 13, spread over the double track. Each trails with the current of traffic."/>
  <crossover name="Albion crossover" at="122.2" track="2" to="1" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 13, spread over the double track. Each trails with the current of traffic."/>

  <spur name="Mine" at="27.5" faces="northward" length_ft="1500" speed_mph="10" derail="stand" release="dispatcher" release_s="420"
        assumed="One of the 68 hand-throw switches. Its place, length and release time are not printed.">
    <basis of="derail release" printed="ble-ctc" locator="Protection at Hand-Throw Switches"/>
  </spur>
  <spur name="Grove City house track" at="61.0" faces="northward" length_ft="10560" speed_mph="10" derail="stand" release="dispatcher" release_s="420"
        assumed="A house track, laid as a spur near the town. Its place is not printed.">
    <basis of="derail release" assumed="The article gives these for spurs. A house track is laid as one, and is given the same."/>
    <basis of="length_ft" derived="2 miles." source="ble-ctc" locator="Opening section"/>
  </spur>
  <spur name="Fredonia house track" at="77.0" faces="northward" length_ft="7920" speed_mph="10" derail="stand" release="dispatcher" release_s="420"
        assumed="A house track, laid as a spur near the town. Its place is not printed.">
    <basis of="derail release" assumed="The article gives these for spurs. A house track is laid as one, and is given the same."/>
    <basis of="length_ft" derived="1.5 miles." source="ble-ctc" locator="Opening section"/>
  </spur>
  <spur name="Conneautville house track" at="110.0" faces="northward" length_ft="7920" speed_mph="10" derail="stand" release="dispatcher" release_s="420"
        assumed="A house track, laid as a spur near the town. Its place is not printed.">
    <basis of="derail release" assumed="The article gives these for spurs. A house track is laid as one, and is given the same."/>
    <basis of="length_ft" derived="1.5 miles." source="ble-ctc" locator="Opening section"/>
  </spur>
  <spur name="Springboro house track" at="117.0" faces="northward" length_ft="7920" speed_mph="10" derail="stand" release="dispatcher" release_s="420"
        assumed="A house track, laid as a spur near the town. Its place is not printed.">
    <basis of="derail release" assumed="The article gives these for spurs. A house track is laid as one, and is given the same."/>
    <basis of="length_ft" derived="1.5 miles." source="ble-ctc" locator="Opening section"/>
  </spur>

  <!-- It counts 14 more between a main and a house track or siding, and places none. -->
  <crossover name="Grove City crossover 1" at="62.0" to="Grove City house track" faces="northward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 14, spread over the house tracks and the sidings that have no signals."/>
  <crossover name="Grove City crossover 2" at="62.9" to="Grove City house track" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 14, spread over the house tracks and the sidings that have no signals."/>
  <crossover name="Fredonia crossover 1" at="77.7" to="Fredonia house track" faces="northward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 14, spread over the house tracks and the sidings that have no signals."/>
  <crossover name="Fredonia crossover 2" at="78.4" to="Fredonia house track" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 14, spread over the house tracks and the sidings that have no signals."/>
  <crossover name="Conneautville crossover 1" at="110.7" to="Conneautville house track" faces="northward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 14, spread over the house tracks and the sidings that have no signals."/>
  <crossover name="Conneautville crossover 2" at="111.4" to="Conneautville house track" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 14, spread over the house tracks and the sidings that have no signals."/>
  <crossover name="Springboro crossover 1" at="117.7" to="Springboro house track" faces="northward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 14, spread over the house tracks and the sidings that have no signals."/>
  <crossover name="Springboro crossover 2" at="118.4" to="Springboro house track" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 14, spread over the house tracks and the sidings that have no signals."/>
  <crossover name="FI crossover" at="65.4" to="FI" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 14, spread over the house tracks and the sidings that have no signals."/>
  <crossover name="Kremis crossover 1" at="81.4" to="Kremis" faces="northward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 14, spread over the house tracks and the sidings that have no signals."/>
  <crossover name="Kremis crossover 2" at="82.3" to="Kremis" faces="northward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 14, spread over the house tracks and the sidings that have no signals."/>
  <crossover name="Kremis crossover 3" at="83.7" to="Kremis" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 14, spread over the house tracks and the sidings that have no signals."/>
  <crossover name="MD crossover 1" at="103.5" to="MD" faces="northward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 14, spread over the house tracks and the sidings that have no signals."/>
  <crossover name="MD crossover 2" at="104.27" to="MD" faces="southward" speed_mph="10" release="dispatcher" release_s="420"
             assumed="One of the 14, spread over the house tracks and the sidings that have no signals."/>
</layout>
