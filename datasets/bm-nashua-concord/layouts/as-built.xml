<layout title="Single track with two-mile sidings, as built">
  <signal-types entering="three-unit entering" main="three-unit entering" converging="three-unit leaving" leaving="two-unit leaving dwarf"
                slow_leaving="one-unit dwarf" approach="two-unit approach" intermediate="one-unit intermediate" siding="two-unit siding dwarf"
                printed="bm-as-built" locator="All New Signaling">
    <basis of="main converging intermediate" assumed="The article says only that high home signals have three units. The types are the thesis's, with a call-on added on the main."/>
    <basis of="approach siding" derived="The aspects given for 439 and S467 have two units." source="bm-as-built" locator="Why The Sidings Are Long"/>
  </signal-types>

  <double-track name="Nashua" printed="bm-as-built" locator="Example of Non-Stop Meet">
    <to name="Tie Plant" at="41.14" switch="spring" speed_mph="30" lever="010">
      <basis of="at" derived="A place that rounds to the printed 2 miles from Nashua and 14.5 from Manchester." source="bm-as-built" locator="Sections Taken Up"/>
      <basis of="lever" assumed="Numbered to fit the two printed levers."/>
    </to>
  </double-track>

  <intermediate at="43.95" derived="Signal 439 is numbered for milepost 43.9." source="bm-as-built" locator="Why The Sidings Are Long"/>

  <siding name="Merrimack" speed_mph="30" printed="bm-as-built" locator="Example of Non-Stop Meet">
    <basis of="speed_mph" range="30..40" name="speed along a built siding" assumed="A train keeps the medium speed of the turnouts along the siding. The printed Medium Clear rules out a lower limit, but on what had been main track a train might pick up between them."/>
    <from name="Merrimack South" at="45.78" switch="power" speed_mph="30" lever="018">
      <basis of="at" derived="2.0 miles south of Reeds Ferry." source="bm-as-built" locator="Why The Sidings Are Long"/>
      <basis of="lever" printed="bm-as-built" locator="Why The Sidings Are Long"/>
    </from>
    <to name="Reeds Ferry" at="47.78" switch="power" speed_mph="30" lever="026">
      <basis of="at" derived="The siding ends at Reeds Ferry, which the 1949 timetable puts at 47.78." source="bm-as-built" locator="Sections Taken Up"/>
      <basis of="lever" printed="bm-as-built" locator="Why The Sidings Are Long"/>
    </to>
  </siding>
  <intermediate at="46.78" track="Merrimack" derived="The midpoint of the siding, which agrees with the number S467." source="bm-as-built" locator="Why The Sidings Are Long"/>

  <double-track name="Manchester" printed="bm-as-built" locator="Example of Non-Stop Meet">
    <from name="South Manchester" at="54.10" switch="spring" speed_mph="30" lever="034">
      <basis of="at" derived="A place that rounds to the printed 13 miles from Tie Plant, and to 22.4 miles retired." source="bm-as-built" locator="Sections Taken Up"/>
      <basis of="lever" assumed="Numbered to fit the two printed levers."/>
    </from>
    <to name="Amoskeag" at="57.88" switch="spring" speed_mph="30" lever="054">
      <basis of="at" derived="2.2 miles north of Manchester." source="bm-as-built" locator="Manchester-Concord Section"/>
      <basis of="lever" assumed="Numbered to fit the two printed levers."/>
    </to>
  </double-track>

  <interlocking name="Manchester" from="55.0" to="56.3" inner_signals="yes"
                assumed="One interlocking of 1944 controls the whole station. Its plan is lost, and it is given the four switches of the yard tracks." source="bm-as-built" locator="Sections Taken Up">
    <basis of="inner_signals" assumed="Trains stand at the station, between the switches at its two ends."/>
  </interlocking>

  <siding name="Hooksett" speed_mph="30" printed="bm-as-built" locator="Example of Non-Stop Meet">
    <basis of="speed_mph" range="30..40" name="speed along a built siding" assumed="A train keeps the medium speed of the turnouts along the siding. The printed Medium Clear rules out a lower limit, but on what had been main track a train might pick up between them."/>
    <from name="Martin North" at="61.60" switch="power" speed_mph="30" lever="062">
      <basis of="at" range="60.6..62.3" name="place of the Hooksett siding" assumed="Two miles of siding between Martin and Hooksett, south of the midpoint from Amoskeag to Bow." source="bm-as-built" locator="Manchester-Concord Section"/>
      <basis of="lever" assumed="Numbered to fit the two printed levers."/>
    </from>
    <to name="South Hooksett" at="63.60" switch="power" speed_mph="30" lever="070">
      <basis of="at" range="62.6..64.3" name="place of the Hooksett siding" derived="2.0 miles from Martin North." source="bm-as-built" locator="Why The Sidings Are Long"/>
      <basis of="lever" assumed="Numbered to fit the two printed levers."/>
    </to>
  </siding>
  <intermediate at="62.60" track="Hooksett" assumed="At the midpoint, as at Merrimack.">
    <basis of="at" range="61.6..63.3" name="place of the Hooksett siding" assumed="At the midpoint, as at Merrimack."/>
  </intermediate>

  <double-track name="Concord" printed="bm-as-built" locator="Example of Non-Stop Meet">
    <from name="Bow" at="71.28" switch="spring" speed_mph="30" lever="078">
      <basis of="at" derived="13.4 miles from Amoskeag, and two miles from Concord." source="bm-as-built" locator="Manchester-Concord Section"/>
      <basis of="lever" assumed="Numbered to fit the two printed levers."/>
    </from>
  </double-track>

  <crossover name="Tie Plant crossover" at="40.60" track="northward" to="southward" faces="southward" speed_mph="10" release_s="240" release="lever"
             assumed="Taken to be a trailing crossover just short of the plant.">
    <basis of="release" printed="bm-as-built" locator="Example of Non-Stop Meet"/>
  </crossover>

  <spur name="Tie Plant spur" at="40.80" track="northward" faces="northward" length_ft="900" speed_mph="10" release_s="240" derail="yes"
        assumed="The way into the tie plant is taken to be one of the eight locked spurs."/>
  <spur name="Thorntons Ferry spur" at="44.80" faces="northward" length_ft="900" speed_mph="10" release_s="420" derail="yes"
        assumed="One of the eight locked spurs. Its place, length and release time are not printed."/>
  <spur name="Merrimack siding industry" at="46.30" track="Merrimack" faces="southward" length_ft="900" speed_mph="10" release_s="240" derail="yes"
        assumed="The one spur printed as leading from the siding. Its place, length and release time are not printed."/>
  <spur name="Merrimack industry 1" at="46.20" faces="southward" length_ft="900" speed_mph="10" release_s="300" derail="yes"
        assumed="One of the four industries printed as within the siding. Its place, length and release time are not printed."/>
  <spur name="Merrimack industry 2" at="46.60" faces="northward" length_ft="900" speed_mph="10" release_s="300" derail="yes"
        assumed="One of the four industries printed as within the siding. Its place, length and release time are not printed."/>
  <spur name="Merrimack industry 3" at="47.20" faces="southward" length_ft="900" speed_mph="10" release_s="300"
        assumed="One of the four industries printed as within the siding. Its place, length and release time are not printed."/>
  <spur name="Goffs Falls spur" at="52.20" faces="southward" length_ft="900" speed_mph="10" release_s="480" derail="yes"
        assumed="One of the eight locked spurs. Its place, length and release time are not printed."/>
  <spur name="Hooksett spur" at="64.50" faces="northward" length_ft="900" speed_mph="10" release_s="360" derail="yes"
        assumed="One of the eight locked spurs. Its place, length and release time are not printed."/>
</layout>
