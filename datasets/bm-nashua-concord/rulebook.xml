<!-- Aspects run from the most favourable to the most restrictive. -->
<rulebook title="Boston &amp; Maine speed signals" stop_and_proceed_wait_s="300">
  <basis of="stop_and_proceed_wait_s" assumed="An engineman gives a red automatic signal five minutes to clear before he goes on at restricted speed."/>

  <speed name="medium" mph="30" printed="lamphier-1949" locator="Signals"/>
  <speed name="slow" mph="15" derived="The limit that the one-unit dwarf gives on short turnouts." source="bm-as-built" locator="All New Signaling"/>
  <speed name="restricted" mph="15" assumed="Usual American practice in interlocking limits."/>

  <aspect name="Clear" means="proceed" assumed="The standard American indication."/>
  <aspect name="Approach Medium" means="proceed" next="medium" printed="bm-as-built" locator="Why The Sidings Are Long"/>
  <aspect name="Medium Clear" means="proceed" here="medium" printed="lamphier-1949" locator="Signals"/>
  <aspect name="Approach" means="proceed" block="medium" next="stop" assumed="The standard American indication."/>
  <aspect name="Medium Approach" means="proceed" here="medium" block="medium" next="stop" assumed="The standard American indication."/>
  <aspect name="Slow Clear" means="proceed" here="slow" assumed="The standard American indication."/>
  <aspect name="Slow Approach" means="proceed" here="slow" block="medium" next="stop" printed="lamphier-1949" locator="Signals">
    <basis of="block" assumed="As for Approach."/>
  </aspect>
  <aspect name="Restricting" means="restricting" printed="lamphier-1949" locator="Signals"/>
  <aspect name="Stop and Proceed" means="stop and proceed" assumed="The standard American indication of an automatic signal at red."/>
  <aspect name="Stop" means="stop" assumed="The standard American indication."/>

  <code rate="180" next="maximum" printed="bm-as-built" locator="Track and Line Circuits">
    <basis of="next" assumed="The article gives the rates alone. The meanings are the usual ones, as on the Bessemer."/>
  </code>
  <code rate="120" next="medium" printed="bm-as-built" locator="Track and Line Circuits">
    <basis of="next" assumed="The article gives the rates alone. The meanings are the usual ones, as on the Bessemer."/>
  </code>
  <code rate="75" next="stop" printed="bm-as-built" locator="Track and Line Circuits">
    <basis of="next" assumed="The article gives the rates alone. The meanings are the usual ones, as on the Bessemer."/>
  </code>

  <signal-type name="three-unit entering" derived="The standard aspects that the printed colours of each unit can make." source="lamphier-1949" locator="Signals">
    <shows aspect="Clear" lamps="G/R/R"/>
    <shows aspect="Approach Medium" lamps="Y/G/R"/>
    <shows aspect="Approach" lamps="Y/R/R"/>
    <shows aspect="Medium Clear" lamps="R/G/R" printed="bm-as-built" locator="Why The Sidings Are Long"/>
    <shows aspect="Medium Approach" lamps="R/Y/R" printed="bm-as-built" locator="Why The Sidings Are Long"/>
    <shows aspect="Restricting" lamps="R/R/Y" printed="lamphier-1949" locator="Signals"/>
    <shows aspect="Stop" lamps="R/R/R"/>
  </signal-type>

  <signal-type name="three-unit leaving" derived="The standard aspects that the printed colours of each unit can make." source="lamphier-1949" locator="Signals">
    <shows aspect="Medium Clear" lamps="R/G/R" printed="lamphier-1949" locator="Signals"/>
    <shows aspect="Medium Approach" lamps="R/Y/R"/>
    <shows aspect="Slow Clear" lamps="R/R/G"/>
    <shows aspect="Slow Approach" lamps="R/R/FY" printed="lamphier-1949" locator="Signals"/>
    <shows aspect="Restricting" lamps="R/R/Y" printed="lamphier-1949" locator="Signals"/>
    <shows aspect="Stop" lamps="R/R/R"/>
  </signal-type>

  <signal-type name="three-unit main" derived="The standard aspects that two working units over a fixed red can make." source="lamphier-1949" locator="Signals">
    <shows aspect="Clear" lamps="G/R/R"/>
    <shows aspect="Approach Medium" lamps="Y/G/R"/>
    <shows aspect="Approach" lamps="Y/R/R"/>
    <shows aspect="Stop" lamps="R/R/R"/>
  </signal-type>

  <signal-type name="two-unit approach" derived="The standard aspects that two three-colour units can make." source="lamphier-1949" locator="Signals">
    <shows aspect="Clear" lamps="G/G"/>
    <shows aspect="Approach Medium" lamps="Y/G" printed="bm-as-built" locator="Why The Sidings Are Long"/>
    <shows aspect="Approach" lamps="Y/R"/>
    <shows aspect="Stop and Proceed" lamps="R/R"/>
  </signal-type>

  <signal-type name="one-unit intermediate" derived="One unit with three aspects." source="lamphier-1949" locator="Signals">
    <shows aspect="Clear" lamps="G"/>
    <shows aspect="Approach" lamps="Y"/>
    <shows aspect="Stop and Proceed" lamps="R"/>
  </signal-type>

  <signal-type name="two-unit siding dwarf" printed="bm-as-built" locator="Why The Sidings Are Long">
    <shows aspect="Approach Medium" lamps="Y/G"/>
    <shows aspect="Approach" lamps="Y/R"/>
    <shows aspect="Stop and Proceed" lamps="R/R"/>
  </signal-type>

  <signal-type name="two-unit leaving dwarf" printed="bm-as-built" locator="Why The Sidings Are Long">
    <shows aspect="Medium Clear" lamps="G/R"/>
    <shows aspect="Slow Approach" lamps="R/FY"/>
    <shows aspect="Restricting" lamps="R/Y"/>
    <shows aspect="Stop" lamps="R/R" assumed="All units red."/>
  </signal-type>

  <signal-type name="one-unit dwarf" assumed="The article gives only its 15 mph. The colours are those of the lowest unit of a three-unit signal.">
    <shows aspect="Slow Clear" lamps="G"/>
    <shows aspect="Slow Approach" lamps="FY"/>
    <shows aspect="Restricting" lamps="Y"/>
    <shows aspect="Stop" lamps="R"/>
  </signal-type>
</rulebook>
