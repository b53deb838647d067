<layout title="Single track with long sidings, as Lamphier proposed">
  <signal-types entering="three-unit entering" main="three-unit main" converging="three-unit leaving" leaving="three-unit leaving"
                slow_leaving="three-unit leaving" approach="two-unit approach" intermediate="one-unit intermediate" siding="two-unit approach"
                printed="lamphier-1949" locator="Signals">
    <basis of="slow_leaving siding" assumed="The thesis leaves Manchester's signals undescribed, and gives no type for a signal within a siding."/>
  </signal-types>

  <double-track name="Nashua" printed="lamphier-1949" locator="Switches and Control Equipment">
    <to name="Nashua North" at="150+00" switch="spring" speed_mph="30" lever="010">
      <basis of="at" printed="lamphier-1949" locator="Final Location of the Sidings"/>
      <basis of="speed_mph" printed="lamphier-1949" locator="Signals"/>
      <basis of="lever" assumed="Numbered from south to north."/>
    </to>
  </double-track>

  <siding name="Reeds Ferry" speed_mph="30" printed="lamphier-1949" locator="Switches and Control Equipment">
    <basis of="speed_mph" assumed="A train keeps the medium speed of the turnouts along the siding."/>
    <from name="Reeds Ferry South" at="368+00" switch="dual-control" speed_mph="30" lever="018">
      <basis of="at" printed="lamphier-1949" locator="Final Location of the Sidings"/>
      <basis of="speed_mph" printed="lamphier-1949" locator="Signals"/>
      <basis of="lever" assumed="Numbered from south to north."/>
    </from>
    <to name="Reeds Ferry North" at="545+00" switch="power" speed_mph="30" lever="026">
      <basis of="at" printed="lamphier-1949" locator="Final Location of the Sidings"/>
      <basis of="speed_mph" printed="lamphier-1949" locator="Signals"/>
      <basis of="lever" assumed="Numbered from south to north."/>
    </to>
  </siding>

  <double-track name="Manchester" printed="lamphier-1949" locator="Switches and Control Equipment">
    <from name="Manchester South" at="836+00" switch="power" speed_mph="30" lever="034">
      <basis of="at" derived="The station that makes the second track retired come to the printed 21.65 miles." source="lamphier-1949" locator="Estimate of the Savings"/>
      <basis of="speed_mph" printed="lamphier-1949" locator="Signals"/>
      <basis of="lever" assumed="Numbered from south to north."/>
    </from>
    <to name="Manchester North" at="927+00" switch="power" speed_mph="30" lever="054">
      <basis of="at" printed="lamphier-1949" locator="Final Location of the Sidings"/>
      <basis of="speed_mph" printed="lamphier-1949" locator="Signals"/>
      <basis of="lever" assumed="Numbered from south to north."/>
    </to>
  </double-track>

  <interlocking name="Manchester" from="54.7" to="56.6" inner_signals="yes"
                derived="The interlocking's home signals move out to the new turnouts, so it takes in both." source="lamphier-1949" locator="Signals">
    <basis of="inner_signals" assumed="Trains stand at the station, between the switches at its two ends."/>
  </interlocking>

  <siding name="Hooksett" speed_mph="30" printed="lamphier-1949" locator="Switches and Control Equipment">
    <basis of="speed_mph" assumed="A train keeps the medium speed of the turnouts along the siding."/>
    <from name="Hooksett South" at="1250+00" switch="power" speed_mph="30" lever="062">
      <basis of="at" printed="lamphier-1949" locator="Final Location of the Sidings"/>
      <basis of="speed_mph" printed="lamphier-1949" locator="Signals"/>
      <basis of="lever" assumed="Numbered from south to north."/>
    </from>
    <to name="Hooksett North" at="1432+00" switch="power" speed_mph="30" lever="070">
      <basis of="at" printed="lamphier-1949" locator="Final Location of the Sidings"/>
      <basis of="speed_mph" printed="lamphier-1949" locator="Signals"/>
      <basis of="lever" assumed="Numbered from south to north."/>
    </to>
  </siding>

  <double-track name="Concord" printed="lamphier-1949" locator="Switches and Control Equipment">
    <from name="Concord South" at="1743+00" switch="spring" speed_mph="30" lever="078">
      <basis of="at" printed="lamphier-1949" locator="Final Location of the Sidings"/>
      <basis of="speed_mph" printed="lamphier-1949" locator="Signals"/>
      <basis of="lever" assumed="Numbered from south to north."/>
    </from>
  </double-track>

  <spur name="Merrimack industry" at="46.5" track="Reeds Ferry" faces="southward" length_ft="900" speed_mph="10" release_s="300" derail="yes"
        assumed="The line plan is lost. The thesis places the siding to take in this spur, and gives every spur an electric lock."/>
  <spur name="Hooksett spur" at="64.6" track="Hooksett" faces="southward" length_ft="900" speed_mph="10" release_s="300" derail="yes"
        assumed="The line plan is lost. The thesis places the siding to take in this spur, and gives every spur an electric lock."/>
</layout>
