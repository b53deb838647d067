<rulebook title="Three-position automatic signals" stop_and_proceed_wait_s="60" assumed="Three-position signals of the period. Porter names Stop, Caution and clear.">
  <basis of="stop_and_proceed_wait_s" assumed="A minute to look up and down the other road."/>
  <speed name="medium" mph="30"/>
  <speed name="restricted" mph="15"/>

  <aspect name="Clear" means="proceed"/>
  <aspect name="Caution" means="proceed" next="stop"/>
  <aspect name="Proceed Slow" means="restricting" assumed="The aspect for a move through the junction switches."/>
  <aspect name="Stop and Proceed" means="stop and proceed" printed="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>

  <code rate="180" next="maximum" assumed="These stand for the two polarities of a line circuit."/>
  <code rate="75" next="stop" assumed="These stand for the two polarities of a line circuit."/>

  <signal-type name="one-arm" assumed="Three-position signals of the period. Porter names Stop, Caution and clear.">
    <shows aspect="Clear" lamps="G"/>
    <shows aspect="Caution" lamps="Y"/>
    <shows aspect="Stop and Proceed" lamps="R"/>
  </signal-type>
  <signal-type name="junction" assumed="Signal 2 is taken to be a lower arm on the mast of signal 1.">
    <shows aspect="Clear" lamps="G/R"/>
    <shows aspect="Caution" lamps="Y/R"/>
    <shows aspect="Proceed Slow" lamps="R/Y"/>
    <shows aspect="Stop and Proceed" lamps="R/R"/>
  </signal-type>
</rulebook>
