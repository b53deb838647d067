<layout title="A main with two jumps, and a branch in kilometres" assumed="Invented.">
  <main from="0" to="40" speed_mph="60" increasing="eastward" decreasing="westward" unit="miles"/>
  <practice sighting_ft="1000" turnout_ft="300" releasing_ft="100" switch_s="10" code_s="3" release_s="300" braking_ft="5000" braking_from_mph="60" block_miles="2"/>
  <signal-types entering="home" main="home" converging="home" leaving="home" slow_leaving="home" others="automatic"/>
  <jump from="10" to="20.4"/>
  <jump from="35" to="34"/>
  <siding name="Ash" speed_mph="30"><from name="Ash West" at="0.5" switch="power" speed_mph="30"/><to name="Ash East" at="1.5" switch="power" speed_mph="30"/></siding>
  <siding name="Bay" speed_mph="30"><from name="Bay West" at="25.5" switch="power" speed_mph="30"/><to name="Bay East" at="27" switch="power" speed_mph="30"/></siding>
  <spur name="Mill" at="34.5b" faces="eastward" length_ft="900" speed_mph="10" release_s="240"/>
  <branch name="Hill branch" junction="Junction" at="30" faces="westward" length_km="14" line_kmh="60" speed_kmh="50" switch="power" end="buffer" side="right"/>
  <mileposts line="Hill branch" unit="km"/>
  <jump line="Hill branch" from="3" to="5"/>
  <siding name="Pit" beside="Hill branch" speed_kmh="50"><from name="Pit Foot" at="8" switch="power" speed_kmh="50"/><to name="Pit Head" at="10" switch="power" speed_kmh="50"/></siding>
  <station name="Hilltop" line="Hill branch" at="15.5"/>
</layout>
