<layout title="A branch with a siding" assumed="Invented.">
  <main from="0" to="16" speed_mph="60" increasing="eastward" decreasing="westward"/>
  <practice sighting_ft="1000" turnout_ft="300" releasing_ft="100" switch_s="10" code_s="3" release_s="300" braking_ft="7000" braking_from_mph="60" block_miles="2"/>
  <signal-types entering="home" main="home" converging="home" leaving="home" slow_leaving="home" others="automatic"/>
  <siding name="Alder" speed_mph="30"><from name="Alder West" at="1" switch="power" speed_mph="30"/><to name="Alder East" at="2.5" switch="power" speed_mph="30"/></siding>
  <branch name="Quarry branch" junction="Junction" at="4" faces="eastward" switch="power" length_miles="10" speed_mph="30" line_mph="40" end="buffer"/>
  <track name="Pit" kind="siding" speed_mph="20">
    <from name="Pit West" at="8" track="Quarry branch" switch="power" speed_mph="20"/>
    <to name="Pit East" at="9" track="Quarry branch" switch="power" speed_mph="20"/>
  </track>
  <station name="Quarry" at="13.5" line="Quarry branch"/>
</layout>
