<line assumed="Porter gives no distances or speeds.">
  <main from="0" to="10" speed_mph="60" increasing="eastward" decreasing="westward"/>
  <practice sighting_ft="1000" turnout_ft="200" releasing_ft="100" switch_s="10" braking_ft="4000" braking_from_mph="45" block_miles="1000" code_s="1" release_s="120"/>
  <signal-types others="one-arm"/>
  <stop-cost dollars="0.45" printed="porter-crossings" locator="Elimination of Unnecessary Train Stops"/>
</line>
