<!-- Speed limits by class are in dataset.toml. -->
<equipment assumed="Usual figures for equipment of the period. The Davis coefficients are those of the 1926 formula.">
  <consist name="passenger" length_ft="700" braking_mph_per_s="0.9" least_dwell_s="60" priority="10">
    <basis of="length_ft" printed="lamphier-1949" locator="Appendix, Meet of freight and passenger"/>
    <basis of="least_dwell_s priority" assumed="A late train cuts its stop to a minute, and a minute of its delay counts for ten of a freight's."/>
    <basis of="braking_mph_per_s" range="0.6..1.3" name="passenger braking" assumed="A service application, from gentle to firm."/>
    <vehicles kind="E7" count="1" tons="158" axles="6" hp="2000" davis_b="0.03" davis_c="0.0024" area_sq_ft="120">
      <basis of="hp" range="1500..2700" name="passenger horsepower" assumed="An E7. The engine might be anything from one road switcher to a pair of freight units."/>
    </vehicles>
    <vehicles kind="coach" count="8" tons="60" axles="4" davis_b="0.03" davis_c="0.00034" area_sq_ft="110">
      <basis of="tons" range="45..75" name="weight of a coach" assumed="From wooden and lightweight cars to heavy steel ones."/>
    </vehicles>
  </consist>

  <!-- The thesis's longest train. It says that very few were so long, so only BU-1 gets it: no freight is allowed longer from Manchester to Concord. -->
  <consist name="freight" length_ft="4440" braking_ft="7500" braking_from_mph="35" least_dwell_s="300" priority="1"
           printed="lamphier-1949" locator="Appendix, Meet of Two Freight Trains">
    <basis of="braking_from_mph" derived="The formula gives the 7,500 ft for a train whose speed it takes as 35 mph." source="lamphier-1949" locator="Appendix, Meet of Two Freight Trains"/>
    <basis of="least_dwell_s priority" assumed="A late freight cuts its work to five minutes, and gives way to passenger trains."/>
    <vehicles kind="F7" count="2" tons="124" axles="4" hp="1500" davis_b="0.03" davis_c="0.0024" area_sq_ft="120"
              assumed="The two-unit diesel is taken to be a pair of F7s.">
      <basis of="count" printed="lamphier-1949" locator="Appendix, Meet of Two Freight Trains"/>
    </vehicles>
    <vehicles kind="car" count="101" tons="35" axles="4" davis_b="0.045" davis_c="0.0005" area_sq_ft="87"
              assumed="Loads and empties mixed.">
      <basis of="tons" range="28..50" name="weight of a freight car" assumed="From mostly empties to mostly loads."/>
      <basis of="count" derived="100 cars and a caboose." source="lamphier-1949" locator="Appendix, Meet of Two Freight Trains"/>
    </vehicles>
  </consist>

  <consist name="slow freight" class="freight" trains="WC-1, CW-2, JB-490" length_ft="3150" braking_mph_per_s="0.2" least_dwell_s="300" priority="1"
           assumed="The three freights with the easiest schedules are taken to be of 70 cars.">
    <basis of="length_ft" range="1860..4440" name="length of the freights" assumed="From 40 to 100 cars of 43 ft, with the engine and caboose."/>
    <basis of="braking_mph_per_s" range="0.12..0.35" name="freight braking" assumed="The thesis's 7,500 ft is 0.12 mph a second from 35 mph, and 0.2 from 45. A shorter train stops sooner."/>
    <vehicles kind="F7" count="2" tons="124" axles="4" hp="1500" davis_b="0.03" davis_c="0.0024" area_sq_ft="120"/>
    <vehicles kind="car" count="71" tons="35" axles="4" davis_b="0.045" davis_c="0.0005" area_sq_ft="87">
      <basis of="count" range="41..101" name="length of the freights" assumed="The freights' lengths are not printed. The caboose is counted."/>
      <basis of="tons" range="28..50" name="weight of a freight car" assumed="From mostly empties to mostly loads."/>
    </vehicles>
  </consist>

  <consist name="fast freight" class="freight" trains="BU-3, UB-2" length_ft="2075" braking_mph_per_s="0.25" least_dwell_s="300" priority="1"
           assumed="The two that are timed at 35 mph or more over a whole section are taken to be of 45 cars.">
    <basis of="length_ft" range="1215..3580" name="length of the freights" assumed="From 25 to 80 cars of 43 ft, with the engine and caboose."/>
    <basis of="braking_mph_per_s" range="0.12..0.4" name="freight braking" assumed="The thesis's 7,500 ft is 0.12 mph a second from 35 mph, and 0.2 from 45. A shorter train stops sooner."/>
    <vehicles kind="F7" count="2" tons="124" axles="4" hp="1500" davis_b="0.03" davis_c="0.0024" area_sq_ft="120"/>
    <vehicles kind="car" count="46" tons="35" axles="4" davis_b="0.045" davis_c="0.0005" area_sq_ft="87">
      <basis of="count" range="26..81" name="length of the freights" assumed="The freights' lengths are not printed. The caboose is counted."/>
      <basis of="tons" range="28..50" name="weight of a freight car" assumed="From mostly empties to mostly loads."/>
    </vehicles>
  </consist>

  <consist name="milk" class="freight" trains="351-X, 352-X" length_ft="606" braking_mph_per_s="0.5" least_dwell_s="300" priority="1"
           assumed="The later article counts six freights and two milk trains. These two are numbered like passenger trains and timed fast, so they are taken to be the milk trains, of 12 cars.">
    <basis of="length_ft" range="348..1165" name="length of the freights" assumed="From 6 to 25 cars of 43 ft, with the engine and caboose."/>
    <basis of="braking_mph_per_s" range="0.3..0.7" name="freight braking" assumed="A short train, which brakes nearly as a passenger train does."/>
    <vehicles kind="F7" count="1" tons="124" axles="4" hp="1500" davis_b="0.03" davis_c="0.0024" area_sq_ft="120"/>
    <vehicles kind="car" count="13" tons="35" axles="4" davis_b="0.045" davis_c="0.0005" area_sq_ft="87">
      <basis of="count" range="7..26" name="length of the freights" assumed="The freights' lengths are not printed. The caboose is counted."/>
      <basis of="tons" range="28..50" name="weight of a freight car" assumed="From mostly empties to mostly loads."/>
    </vehicles>
  </consist>

  <consist name="local" class="freight" length_ft="570" braking_mph_per_s="0.5" least_dwell_s="60" priority="1"
           assumed="One unit and twelve cars, for moves that serve an industry.">
    <vehicles kind="F7" count="1" tons="124" axles="4" hp="1500" davis_b="0.03" davis_c="0.0024" area_sq_ft="120"/>
    <vehicles kind="car" count="12" tons="35" axles="4" davis_b="0.045" davis_c="0.0005" area_sq_ft="87"/>
  </consist>
</equipment>
