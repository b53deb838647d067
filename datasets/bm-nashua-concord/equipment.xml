<!-- Speed limits by class are in dataset.toml. -->
<equipment assumed="Usual figures for equipment of the period. The Davis coefficients are those of the 1926 formula.">
  <consist name="passenger" length_ft="700" braking_mph_per_s="0.9" least_dwell_s="60" priority="10">
    <basis of="length_ft" printed="lamphier-1949" locator="Appendix, Meet of freight and passenger"/>
    <basis of="least_dwell_s priority" assumed="A late train cuts its stop to a minute, and a minute of its delay counts for ten of a freight's."/>
    <vehicles kind="E7" count="1" tons="158" axles="6" hp="2000" davis_b="0.03" davis_c="0.0024" area_sq_ft="120"/>
    <vehicles kind="coach" count="8" tons="60" axles="4" davis_b="0.03" davis_c="0.00034" area_sq_ft="110"/>
  </consist>

  <consist name="freight" length_ft="4440" braking_ft="7500" braking_from_mph="35" least_dwell_s="300" priority="1"
           printed="lamphier-1949" locator="Appendix, Meet of Two Freight Trains">
    <basis of="braking_from_mph" derived="The formula gives the 7,500 ft for a train whose speed it takes as 35 mph." source="lamphier-1949" locator="Appendix, Meet of Two Freight Trains"/>
    <basis of="least_dwell_s priority" assumed="A late freight cuts its work to five minutes, and gives way to passenger trains."/>
    <vehicles kind="F7" count="2" tons="124" axles="4" hp="1500" davis_b="0.03" davis_c="0.0024" area_sq_ft="120"
              assumed="The two-unit diesel is taken to be a pair of F7s.">
      <basis of="count" printed="lamphier-1949" locator="Appendix, Meet of Two Freight Trains"/>
    </vehicles>
    <vehicles kind="car" count="101" tons="35" axles="4" davis_b="0.045" davis_c="0.0005" area_sq_ft="87"
              assumed="Loads and empties mixed. Every freight is given the thesis's longest train, though it says that few were so long.">
      <basis of="count" derived="100 cars and a caboose." source="lamphier-1949" locator="Appendix, Meet of Two Freight Trains"/>
    </vehicles>
  </consist>

  <consist name="local" class="freight" length_ft="570" braking_mph_per_s="0.5" least_dwell_s="60" priority="1"
           assumed="One unit and twelve cars, for moves that serve an industry.">
    <vehicles kind="F7" count="1" tons="124" axles="4" hp="1500" davis_b="0.03" davis_c="0.0024" area_sq_ft="120"/>
    <vehicles kind="car" count="12" tons="35" axles="4" davis_b="0.045" davis_c="0.0005" area_sq_ft="87"/>
  </consist>
</equipment>
