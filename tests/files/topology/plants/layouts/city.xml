<layout title="Crossovers, a double junction, a station and a terminal" assumed="Invented.">
  <main from="0" to="20" speed_mph="60" increasing="eastward" decreasing="westward"/>
  <practice sighting_ft="1000" turnout_ft="300" releasing_ft="100" switch_s="10" code_s="3" release_s="300" braking_ft="7000" braking_from_mph="60" block_miles="2"/>
  <signal-types entering="home" main="home" converging="home" leaving="home" slow_leaving="home" others="automatic"/>
  <track name="Second main" kind="main" speed_mph="60" side="left">
    <from at="0" end="open"/>
    <to name="Fir" at="10" switch="power" speed_mph="30"/>
  </track>
  <crossover name="Elm 1" at="3" to="Second main" faces="eastward" speed_mph="30" switch="power"/>
  <crossover name="Elm 2" at="3.08" track="Second main" to="main" faces="eastward" speed_mph="30" switch="power"/>
  <interlocking name="Elm" from="2.9" to="3.2"/>
  <crossover name="Oak 1" at="5" to="Second main" faces="eastward" length_ft="528" speed_mph="30" switch="power"/>
  <crossover name="Oak 2" at="5" track="Second main" to="main" faces="eastward" length_ft="528" speed_mph="30" switch="power"/>
  <diamond name="Oak scissors" track="Oak 1" other="Oak 2" at="5.05"/>
  <interlocking name="Oak" from="4.9" to="5.2"/>
  <branch name="Hill branch" junction="Hill" at="7" faces="eastward" switch="power" side="left" length_miles="2" speed_mph="30" line_mph="30"/>
  <diamond name="Hill diamond" track="Second main" other="Hill branch" at="7.08"/>
  <station name="Hilltop" at="8.5" line="Hill branch"/>
  <station-tracks name="Midway" from="13" to="14" tracks="3" speed_mph="20"/>
  <terminal name="Port" at="19" faces="eastward" tracks="5" speed_mph="15"/>
  <station name="Port" at="19.8" tracks="Port 5"/>
</layout>
