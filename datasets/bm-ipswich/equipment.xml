<equipment assumed="Usual figures for equipment of the period. The article names only the Budd RDC.">
  <consist name="passenger" length_ft="170" braking_mph_per_s="1.5" least_dwell_s="30" priority="10">
    <vehicles kind="RDC-1" count="2" tons="54" axles="4" hp="550" davis_b="0.03" davis_c="0.00034" area_sq_ft="110"/>
  </consist>
  <consist name="freight" length_ft="2200" braking_mph_per_s="0.3" least_dwell_s="300" priority="1">
    <vehicles kind="F7" count="1" tons="124" axles="4" hp="1500" davis_b="0.03" davis_c="0.0024" area_sq_ft="120"/>
    <vehicles kind="car" count="48" tons="35" axles="4" davis_b="0.045" davis_c="0.0005" area_sq_ft="87"/>
  </consist>
  <consist name="local" class="freight" trains="SW-1, SW-2" length_ft="400" braking_mph_per_s="0.5" least_dwell_s="600" priority="1">
    <vehicles kind="F7" count="1" tons="124" axles="4" hp="1500" davis_b="0.03" davis_c="0.0024" area_sq_ft="120"/>
    <vehicles kind="car" count="8" tons="35" axles="4" davis_b="0.045" davis_c="0.0005" area_sq_ft="87"/>
  </consist>
</equipment>
