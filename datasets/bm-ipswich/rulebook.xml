<!-- The article gives lamps and meanings. The names are the standard ones for them. -->
<rulebook title="Boston &amp; Maine speed signals" stop_and_proceed_wait_s="300" assumed="The standard American indication.">
  <basis of="stop_and_proceed_wait_s" assumed="An engineman gives a red automatic signal five minutes to clear before he goes on at restricted speed."/>
  <speed name="medium" mph="30" printed="bm-ipswich" locator="Control, Gates and Flashers"/>
  <speed name="slow" mph="15"/>
  <speed name="restricted" mph="15"/>

  <aspect name="Clear" means="proceed"/>
  <aspect name="Approach Medium" means="proceed" next="medium"/>
  <aspect name="Medium Clear" means="proceed" here="medium" derived="The standard name for the printed move out at no more than 30 mph." source="bm-ipswich" locator="Control, Gates and Flashers"/>
  <aspect name="Approach" means="proceed" block="medium" next="stop"/>
  <aspect name="Medium Approach" means="proceed" here="medium" block="medium" next="stop"/>
  <aspect name="Slow Clear" means="proceed" here="slow"/>
  <aspect name="Slow Approach" means="proceed" here="slow" block="medium" next="stop"/>
  <aspect name="Restricting" means="restricting" printed="bm-ipswich" locator="Control, Gates and Flashers"/>
  <aspect name="Stop and Proceed" means="stop and proceed"/>
  <aspect name="Stop" means="stop"/>

  <code rate="180" next="maximum" assumed="As between Nashua and Concord."/>
  <code rate="120" next="medium" assumed="As between Nashua and Concord."/>
  <code rate="75" next="stop" assumed="As between Nashua and Concord."/>

  <signal-type name="three-head main" printed="bm-ipswich" locator="Control, Gates and Flashers">
    <shows aspect="Clear" lamps="G/R/R">
      <basis of="aspect" assumed="The article gives the lamps, and not this name. It is the standard one for them."/>
    </shows>
    <shows aspect="Approach" lamps="Y/R/R">
      <basis of="aspect" assumed="The article gives the lamps, and not this name. It is the standard one for them."/>
    </shows>
    <shows aspect="Restricting" lamps="R/R/Y"/>
    <shows aspect="Stop" lamps="R/R/R" assumed="The standard American indication."/>
  </signal-type>
  <signal-type name="three-head leaving" printed="bm-ipswich" locator="Control, Gates and Flashers">
    <shows aspect="Medium Clear" lamps="R/G/R">
      <basis of="aspect" assumed="The article gives the lamps, and not this name. It is the standard one for them."/>
    </shows>
    <shows aspect="Medium Approach" lamps="R/Y/R">
      <basis of="aspect" assumed="The article gives the lamps, and not this name. It is the standard one for them."/>
    </shows>
    <shows aspect="Restricting" lamps="R/R/Y"/>
    <shows aspect="Stop" lamps="R/R/R" assumed="The standard American indication."/>
  </signal-type>
  <signal-type name="dwarf" derived="The printed green and flashing yellow, taken for the slow aspects that they are on a one-unit dwarf." source="bm-ipswich" locator="Control, Gates and Flashers">
    <shows aspect="Slow Clear" lamps="G"/>
    <shows aspect="Slow Approach" lamps="FY"/>
    <shows aspect="Stop" lamps="R" assumed="The standard American indication."/>
  </signal-type>
  <signal-type name="two-unit approach" assumed="As between Nashua and Concord.">
    <shows aspect="Clear" lamps="G/G"/>
    <shows aspect="Approach Medium" lamps="Y/G"/>
    <shows aspect="Approach" lamps="Y/R"/>
    <shows aspect="Stop and Proceed" lamps="R/R"/>
  </signal-type>
  <signal-type name="one-unit intermediate" assumed="As between Nashua and Concord.">
    <shows aspect="Clear" lamps="G"/>
    <shows aspect="Approach" lamps="Y"/>
    <shows aspect="Stop and Proceed" lamps="R"/>
  </signal-type>
</rulebook>
