<layout title="Double track with automatic block signals, as in 1949">
  <signal-types entering="three-unit entering" main="three-unit main" converging="three-unit leaving" leaving="three-unit leaving"
                slow_leaving="three-unit leaving" approach="two-unit approach" intermediate="one-unit intermediate" siding="two-unit approach"
                assumed="The old searchlight signals are not described, so the thesis's types stand for them."/>

  <!-- The five hand-throw crossovers are left out: no scheduled train uses them. -->
  <double-track name="Nashua-Concord"/>

  <interlocking name="Manchester" from="55.0" to="56.3" inner_signals="yes"
                assumed="One interlocking of 1944 controls the whole station. Its plan is lost, and it is given the four switches of the yard tracks." source="bm-as-built" locator="Sections Taken Up">
    <basis of="inner_signals" assumed="Trains stand at the station, between the switches at its two ends."/>
  </interlocking>
</layout>
