<!-- Mileposts are miles from Boston. -->
<line>
  <main from="19.5" to="38.5" speed_mph="60" increasing="eastward" decreasing="westward" superior="westward"
        assumed="The line is carried a mile and a half beyond each end station. Its speed and superior direction are not printed."/>
  <practice sighting_ft="1000" turnout_ft="300" releasing_ft="100" switch_s="10" braking_ft="5000" braking_from_mph="45" block_miles="2" code_s="3" release_s="300"
            assumed="Usual figures, with a shorter turnout and braking distance than between Nashua and Concord."/>
  <signal-types entering="three-head main" main="three-head main" converging="three-head leaving" leaving="dwarf" slow_leaving="dwarf"
                approach="two-unit approach" others="one-unit intermediate" printed="bm-ipswich" locator="Control, Gates and Flashers">
    <basis of="approach others" assumed="The automatic signals are not described."/>
  </signal-types>
</line>
