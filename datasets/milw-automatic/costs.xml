<!-- What a plant costs, to set against the stops that it saves. The cost of a stop is in line.xml. -->
<costs printed="porter-crossings" locator="Conclusions">
  <plant name="interlocking, earlier rule" pays_from_stops="20" printed="porter-crossings" locator="Elimination of Unnecessary Train Stops"/>

  <plant name="automatic signals, least" dollars="4000" charges_percent="12">
    <basis of="charges_percent" range="8..16" name="yearly charges" assumed="Porter prints no rates. This is 5 % interest, 4 % depreciation and 3 % upkeep, give or take a third."/>
  </plant>
  <plant name="automatic signals, most" dollars="5000" charges_percent="12">
    <basis of="charges_percent" range="8..16" name="yearly charges" assumed="Porter prints no rates. This is 5 % interest, 4 % depreciation and 3 % upkeep, give or take a third."/>
  </plant>

  <plant name="interlocking, least" dollars="20000" charges_percent="12" monthly_dollars="140">
    <basis of="charges_percent" range="8..16" name="yearly charges" assumed="As for the automatic signals."/>
    <basis of="monthly_dollars" derived="The printed $300 a month that automatic signals save at a junction, less $160 of charges on the $16,000 more that this plant costs." source="porter-crossings" locator="Advantages of the Automatic Arrangement"/>
  </plant>
  <plant name="interlocking, most" dollars="30000" charges_percent="12" monthly_dollars="550">
    <basis of="charges_percent" range="8..16" name="yearly charges" assumed="As for the automatic signals."/>
    <basis of="monthly_dollars" derived="The printed $800 a month that automatic signals save at a junction, less $250 of charges on the $25,000 more that this plant costs." source="porter-crossings" locator="Advantages of the Automatic Arrangement"/>
  </plant>
</costs>
