<layout title="Double track with automatic block signals, as in 1949">
  <signal-types entering="three-unit entering" main="three-unit main" converging="three-unit leaving" leaving="three-unit leaving"
                slow_leaving="three-unit leaving" approach="two-unit approach" intermediate="one-unit intermediate" siding="two-unit approach"
                assumed="The old searchlight signals are not described, so the thesis's types stand for them."/>

  <!-- The five hand-throw crossovers are left out: no scheduled train uses them. -->
  <double-track name="Nashua-Concord"/>
</layout>
