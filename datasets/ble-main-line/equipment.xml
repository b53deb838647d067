<equipment assumed="Usual figures for equipment of the period.">
  <consist name="ore" length_ft="4400" braking_mph_per_s="0.25" least_dwell_s="300" priority="4">
    <basis of="braking_mph_per_s" range="0.15..0.35" name="braking of an ore train" assumed="A heavy train on level track, from a light application to a full one."/>
    <basis of="priority" assumed="The article says only that southward loads have preference."/>
    <vehicles kind="F7" count="4" tons="124" axles="4" hp="1500" davis_b="0.03" davis_c="0.0024" area_sq_ft="120"
              derived="Four units making 6,000 hp. Their weight and resistance are the usual ones." source="ble-ctc" locator="Opening section"/>
    <vehicles kind="loaded hopper" count="130" tons="100" axles="4" davis_b="0.045" davis_c="0.0005" area_sq_ft="87"
              derived="13,000 tons, taken as 130 cars of 100. Their resistance is the usual one." source="ble-ctc" locator="Opening section">
      <basis of="davis_b" range="0.03..0.06" name="resistance of an ore car" assumed="The usual coefficient, give or take a third for bearings and weather."/>
    </vehicles>
  </consist>
  <consist name="freight" length_ft="4400" braking_mph_per_s="0.3" least_dwell_s="300" priority="1">
    <vehicles kind="F7" count="4" tons="124" axles="4" hp="1500" davis_b="0.03" davis_c="0.0024" area_sq_ft="120"/>
    <vehicles kind="hopper, coal or empty" count="130" tons="45" axles="4" davis_b="0.045" davis_c="0.0005" area_sq_ft="87">
      <basis of="tons" range="25..70" name="weight of a northward car" assumed="From all empties to mostly coal."/>
    </vehicles>
  </consist>
  <consist name="symbol" length_ft="2400" braking_mph_per_s="0.35" least_dwell_s="600" priority="3">
    <vehicles kind="F7" count="3" tons="124" axles="4" hp="1500" davis_b="0.03" davis_c="0.0024" area_sq_ft="120"/>
    <vehicles kind="car" count="50" tons="45" axles="4" davis_b="0.045" davis_c="0.0005" area_sq_ft="87"/>
  </consist>
  <consist name="switcher" length_ft="700" braking_mph_per_s="0.5" least_dwell_s="600" priority="1">
    <vehicles kind="F7" count="1" tons="124" axles="4" hp="1500" davis_b="0.03" davis_c="0.0024" area_sq_ft="120"/>
    <vehicles kind="hopper" count="18" tons="60" axles="4" davis_b="0.045" davis_c="0.0005" area_sq_ft="87"/>
  </consist>
  <consist name="drag" class="freight" trains="Drag" max_mph="18" length_ft="4400" braking_mph_per_s="0.25" least_dwell_s="300" priority="1">
    <vehicles kind="F7" count="2" tons="124" axles="4" hp="1500" davis_b="0.03" davis_c="0.0024" area_sq_ft="120"/>
    <vehicles kind="loaded hopper" count="100" tons="70" axles="4" davis_b="0.045" davis_c="0.0005" area_sq_ft="87"/>
  </consist>
</equipment>
