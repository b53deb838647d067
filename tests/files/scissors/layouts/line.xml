<layout title="A generated line" assumed="Generated at random.">
  <main from="0" to="16" speed_mph="70" increasing="eastward" decreasing="westward" superior="westward"/>
  <practice sighting_ft="1000" turnout_ft="400" switch_s="15" braking_ft="7500" braking_from_mph="45" block_miles="2"
    code_s="3" release_s="360" releasing_ft="100" time_locking="no" block_lighting="no" block_indication="no" codes_on_demand="no"/>
  <signal-types others="any"/>
  <grade from="0" to="16" percent="0.2"/>
  <double-track name="West"><to name="West" at="2" switch="power" speed_mph="30" lever="1"/></double-track>
  <double-track name="East"><from name="East" at="14" switch="power" speed_mph="30" lever="9"/></double-track>
  <siding name="B" speed_mph="30"><from name="B w" at="9.75" switch="power" speed_mph="30" lever="Bw"/><to name="B e" at="11" switch="power" speed_mph="30" lever="Be"/></siding>
  <track name="A 2" kind="main" speed_mph="70"><from at="4.875" track="main" name="A 2 w" switch="power" speed_mph="30" lever="A2w"/><to at="5.5" track="main" name="A 2 e" switch="power" speed_mph="30" lever="A2e"/></track>
  <track name="A x" kind="crossover" speed_mph="30"><from at="5.130681818181818" track="main" name="A x w" switch="power" speed_mph="30" lever="Axw"/><to at="5.244318181818182" track="A 2" name="A x e" switch="power" speed_mph="30" lever="Axe"/></track>
  <track name="A y" kind="crossover" speed_mph="30"><from at="5.130681818181818" track="A 2" name="A y w" switch="power" speed_mph="30" lever="Ayw"/><to at="5.244318181818182" track="main" name="A y e" switch="power" speed_mph="30" lever="Aye"/></track>
  <diamond name="A scissors" track="A x" at="5.1875" other="A y" other_at="5.1875"/>
</layout>
