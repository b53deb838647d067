<!-- Mileposts are miles north of XB, at North Bessemer. The Shenango route is squeezed into those between KY and KO. -->
<line>
  <practice sighting_ft="1000" turnout_ft="400" releasing_ft="120" switch_s="5" braking_ft="7500" braking_from_mph="45" block_miles="3" code_s="3" release_s="420"
            time_locking="yes" block_lighting="yes" block_indication="yes" codes_on_demand="yes" assumed="Usual figures, with a quick throw for air machines.">
    <basis of="sighting_ft" range="700..2000" name="sighting distance" assumed="The country is rough, with many curves. It sets how far a train had to slow for a block station."/>
    <basis of="releasing_ft" printed="ble-ctc" locator="Audio-Frequency Overlay Track Circuits"/>
    <basis of="time_locking block_lighting block_indication codes_on_demand" printed="ble-ctc" locator="Modern Coded Track Circuits"/>
  </practice>

  <air first_in_lb="70" first_out_lb="85" second_in_lb="60" second_out_lb="75" per_throw_lb="1" least_lb="50" pump_s="10" printed="ble-ctc" locator="Audio-Frequency Overlay Track Circuits">
    <basis of="per_throw_lb least_lb" assumed="Chosen to give the printed 20 throws from 70 lb."/>
    <basis of="pump_s" assumed="The size of the reservoir is not printed."/>
  </air>

  <grade from="42" to="44.5" percent="-0.6" assumed="The profile is not printed. Two climbs at the ruling grade face southward trains.">
    <basis of="percent" printed="ble-ctc" locator="Opening section"/>
  </grade>
  <grade from="112" to="116" percent="-0.6" assumed="The profile is not printed. Two climbs at the ruling grade face southward trains.">
    <basis of="percent" printed="ble-ctc" locator="Opening section"/>
  </grade>
  <grade from="7" to="12" percent="0.5" assumed="Two easier climbs face northward trains."/>
  <grade from="70" to="75" percent="0.4" assumed="Two easier climbs face northward trains."/>

  <control-point name="XB" at="0.15" assumed="The yard exit is reduced to a home signal on each track."/>
  <control-point name="RX" at="123.1" assumed="The yard exit is reduced to a home signal on each track."/>

  <!-- From Filer to Meadville Junction there was CTC before 1956, so both layouts have this part. -->
  <siding name="FI" unsignalled="yes" speed_mph="15" derived="The mileage table, summed from XB with double track halved." source="ble-ctc" locator="Mileage table">
    <basis of="speed_mph" assumed="Restricted speed."/>
    <from name="FI South End" at="64.58" switch="dual-control" speed_mph="15" lever="65">
      <basis of="switch" assumed="The article describes the machines of 1956. Those of the older CTC are taken to be like them."/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 11 turnout, and numbered for its milepost."/>
    </from>
    <to name="FI North End" at="66.26" switch="dual-control" speed_mph="15" lever="66">
      <basis of="switch" assumed="The article describes the machines of 1956. Those of the older CTC are taken to be like them."/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 11 turnout, and numbered for its milepost."/>
    </to>
  </siding>
  <!-- The two sidings that meet at KY are laid as one, and so are the two at MD. -->
  <siding name="Kremis" unsignalled="yes" speed_mph="15" derived="The mileage table, summed from XB with double track halved." source="ble-ctc" locator="Mileage table">
    <basis of="speed_mph" assumed="Restricted speed."/>
    <from name="Kremis" at="80.27" switch="dual-control" speed_mph="15" lever="80">
      <basis of="switch" assumed="The article describes the machines of 1956. Those of the older CTC are taken to be like them."/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 11 turnout, and numbered for its milepost."/>
    </from>
    <to name="Henlein" at="84.79" switch="dual-control" speed_mph="15" lever="85">
      <basis of="switch" assumed="The article describes the machines of 1956. Those of the older CTC are taken to be like them."/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 11 turnout, and numbered for its milepost."/>
    </to>
  </siding>
  <double-track name="KO" both_ways="yes" derived="The mileage table, summed from XB with double track halved." source="ble-ctc" locator="Mileage table">
    <from name="KX North End" at="89.62" switch="dual-control" speed_mph="40" lever="90">
      <basis of="switch" assumed="The article describes the machines of 1956. Those of the older CTC are taken to be like them."/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 20 turnout, and numbered for its milepost."/>
    </from>
    <to name="KO North End" at="93.64" switch="dual-control" speed_mph="40" lever="94">
      <basis of="switch" assumed="The article describes the machines of 1956. Those of the older CTC are taken to be like them."/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 20 turnout, and numbered for its milepost."/>
    </to>
  </double-track>
  <siding name="MD" unsignalled="yes" speed_mph="15" derived="The mileage table, summed from XB with double track halved." source="ble-ctc" locator="Mileage table">
    <basis of="speed_mph" assumed="Restricted speed."/>
    <from name="MD South End" at="102.79" switch="dual-control" speed_mph="15" lever="103">
      <basis of="switch" assumed="The article describes the machines of 1956. Those of the older CTC are taken to be like them."/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 11 turnout, and numbered for its milepost."/>
    </from>
    <to name="MD North End" at="104.77" switch="dual-control" speed_mph="15" lever="105">
      <basis of="switch" assumed="The article describes the machines of 1956. Those of the older CTC are taken to be like them."/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 11 turnout, and numbered for its milepost."/>
    </to>
  </siding>
  <route name="Shenango route" length_miles="12.12" speed_mph="30" derived="The mileage table, summed from XB with double track halved." source="ble-ctc" locator="Mileage table">
    <basis of="speed_mph" assumed="The speed of its turnouts."/>
    <from name="KY" at="82.65" switch="dual-control" speed_mph="30" lever="83">
      <basis of="switch" assumed="The article describes the machines of 1956. Those of the older CTC are taken to be like them."/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 16 turnout, and numbered for its milepost."/>
    </from>
    <to name="KO" at="91.58" switch="dual-control" speed_mph="30" lever="92">
      <basis of="switch" assumed="The article describes the machines of 1956. Those of the older CTC are taken to be like them."/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 16 turnout, and numbered for its milepost."/>
    </to>
  </route>
  <siding name="XN-GV" beside="Shenango route" speed_mph="20" derived="The mileage table, summed from XB with double track halved." source="ble-ctc" locator="Mileage table">
    <basis of="speed_mph" assumed="Yard speed. The second track through the yard is laid as a siding."/>
    <from name="XN" at="85.8" switch="dual-control" speed_mph="30" lever="86">
      <basis of="switch" assumed="The article describes the machines of 1956. Those of the older CTC are taken to be like them."/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 16 turnout, and numbered for its milepost."/>
    </from>
    <to name="GV" at="87.27" switch="dual-control" speed_mph="30" lever="87">
      <basis of="switch" assumed="The article describes the machines of 1956. Those of the older CTC are taken to be like them."/>
      <basis of="speed_mph lever" assumed="Taken to be a No. 16 turnout, and numbered for its milepost."/>
    </to>
  </siding>
</line>
