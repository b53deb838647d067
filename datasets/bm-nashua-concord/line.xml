<!-- What all four layouts share. Mileposts are miles from Boston. -->
<line>
  <main from="37.9" to="74.4" speed_mph="70" increasing="northward" decreasing="southward" superior="southward" station_zero="38.96">
    <basis of="from to" assumed="The line is carried about a mile beyond Nashua and Concord, so that the longest train can stand at either."/>
    <basis of="speed_mph" printed="bm-as-built" locator="Along the Merrimack"/>
    <basis of="increasing decreasing superior" printed="lamphier-1949" locator="Final Location of the Sidings"/>
    <basis of="station_zero" derived="With 0+00 at Nashua, the printed stations put the sidings at Reeds Ferry and Hooksett, and the last turnout short of Concord." source="lamphier-1949" locator="Final Location of the Sidings"/>
  </main>

  <practice sighting_ft="1000" turnout_ft="400" switch_s="15" braking_ft="7500" braking_from_mph="45" block_miles="2" code_s="3" release_s="360" releasing_ft="100"
            printed="lamphier-1949" locator="Appendix, Determination of the Length of Passing Sidings">
    <basis of="braking_ft braking_from_mph" assumed="Signals are taken to be spaced for the printed 7,500 ft from the freight speed limit."/>
    <basis of="block_miles" range="1.5..3" name="length of a block" assumed="The line plan is lost. Signal 439 stands about two miles from the siding that it guards, and no block is much shorter than braking distance."/>
    <basis of="releasing_ft" printed="bm-as-built" locator="Example of Non-Stop Meet"/>
    <basis of="code_s" range="2..6" name="time of a code" assumed="A time code of the period takes a few seconds."/>
    <basis of="release_s" assumed="Long enough for the freight to stop from its best speed, and within the 4 to 8 minutes printed for the electric locks."/>
  </practice>

  <grade from="37.9" to="56.6" percent="0.05" assumed="The profile is lost. The line follows the river, rising gently northward.">
    <basis of="percent" range="0..0.12" name="the rise of the valley" assumed="The profile is lost. The article calls the grade very low: from level to a third of the steepest."/>
  </grade>
  <grade from="56.6" to="57.6" percent="0.34" assumed="The steepest grade is placed just north of Manchester, beside the falls.">
    <basis of="percent" printed="lamphier-1949" locator="Introduction"/>
  </grade>
  <grade from="57.6" to="74.4" percent="0.05" assumed="The profile is lost. The line follows the river, rising gently northward.">
    <basis of="percent" range="0..0.12" name="the rise of the valley" assumed="The profile is lost. The article calls the grade very low: from level to a third of the steepest."/>
  </grade>

  <control-point name="Nashua" at="39.10" assumed="The interlocking is reduced to one home signal each way, just north of the station."/>
  <control-point name="Concord" at="73.16" assumed="The interlocking is reduced to one home signal each way, just south of the station."/>

  <!-- The timetable has three trains at Manchester at 8:13 AM, so two tracks are too few. -->
  <siding name="Manchester east" beside="northward" speed_mph="15"
          assumed="Manchester's many tracks are reduced to one beside each main, long enough for the 100-car freight, with slow turnouts.">
    <from name="Manchester east 1" at="55.10" switch="power" speed_mph="15" lever="042"/>
    <to name="Manchester east 2" at="56.22" switch="power" speed_mph="15" lever="046"/>
  </siding>
  <siding name="Manchester west" beside="southward" speed_mph="15"
          assumed="Manchester's many tracks are reduced to one beside each main, long enough for the 100-car freight, with slow turnouts.">
    <from name="Manchester west 1" at="55.10" switch="power" speed_mph="15" lever="044"/>
    <to name="Manchester west 2" at="56.22" switch="power" speed_mph="15" lever="048"/>
  </siding>
</line>
