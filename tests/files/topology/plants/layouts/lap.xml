<layout title="Lap sidings" assumed="Invented.">
  <main from="0" to="12" speed_mph="60" increasing="eastward" decreasing="westward"/>
  <practice sighting_ft="1000" turnout_ft="300" releasing_ft="100" switch_s="10" code_s="3" release_s="300" braking_ft="7000" braking_from_mph="60" block_miles="2"/>
  <signal-types entering="home" main="home" converging="home" leaving="home" slow_leaving="home" others="automatic"/>
  <siding name="Alder" speed_mph="30"><from name="Alder West" at="4.8" switch="power" speed_mph="30"/><to name="Alder East" at="6.1" switch="power" speed_mph="30"/></siding>
  <siding name="Lap" speed_mph="30"><from name="Lap West" at="5.9" switch="power" speed_mph="30"/><to name="Lap East" at="7.2" switch="power" speed_mph="30"/></siding>
</layout>
