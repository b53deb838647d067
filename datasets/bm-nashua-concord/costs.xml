<!-- The unit costs with which any layout of this line is priced, in dollars of 1949. -->
<costs>
  <retirement before="double-track" from="38.96" to="73.32" allowance_miles="0.03" allowance_for="proposed" crossovers="5"
              printed="lamphier-1949" locator="Estimate of the Savings">
    <basis of="before from to" derived="The printed 68.72 miles of track are twice the 34.36 from Nashua to Concord." source="lamphier-1949" locator="Estimate of the Savings"/>
    <basis of="allowance_miles" derived="The thesis prices 47.1 miles of track, where 68.72 less 21.65 leaves 47.07." source="lamphier-1949" locator="Estimate of the Savings"/>
    <basis of="allowance_for" derived="The thesis's figures for the shorter sidings follow from the miles unrounded." source="lamphier-1949" locator="Conclusions"/>
    <rail pounds_per_yard="112" dollars_per_ton="47"/>
    <ties per_rail="20" rail_ft="33" share="0.5" dollars_each="0.70">
      <basis of="per_rail rail_ft" printed="lamphier-1949" locator="Economic Analysis"/>
    </ties>
    <ctc dollars_per_mile="7345"/>
    <upkeep track_per_mile="1150" block_signals_per_mile="113" ctc_per_mile="205" crossover="200" turnout="100"/>
    <capital interest_percent="4" depreciation_percent="3" hurdle_percent="15" printed="lamphier-1949" locator="Economic Statement">
      <basis of="hurdle_percent" printed="lamphier-1949" locator="Conclusions"/>
    </capital>
  </retirement>

  <meet name="two freights" inferior="freight" inferior_mph="35" superior="freight" superior_mph="45"
        printed="lamphier-1949" locator="Appendix, Meet of Two Freight Trains"/>
  <meet name="freight and passenger" inferior="freight" inferior_mph="35" superior="passenger" superior_mph="55"
        printed="lamphier-1949" locator="Appendix, Meet of freight and passenger"/>

  <benchmark non_stop_percent="40" printed="lamphier-1949" locator="Length of the Passing Sidings"/>
</costs>
