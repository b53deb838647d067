<layout title="Automatic signals where two single tracks cross" assumed="The figure is lost, so the places are invented to fit the text.">
  <crossing-line name="Other road" from="11" to="17" speed_mph="25" at="5" own_at="14"/>

  <intermediate name="1-D" at="3.9" direction="eastward"/>
  <intermediate name="1" at="4.92" direction="eastward"/>
  <intermediate name="2-D" at="6.1" direction="westward"/>
  <intermediate name="2" at="5.08" direction="westward"/>
  <intermediate name="3-D" at="13.4" direction="eastward" track="Other road"/>
  <intermediate name="4-D" at="14.6" direction="westward" track="Other road"/>
  <intermediate name="3" at="13.92" direction="eastward" track="Other road"/>
  <intermediate name="4" at="14.08" direction="westward" track="Other road"/>
  <section name="X" from="13.92" to="14.08" track="Other road"/>

  <section name="E" from="2.7" to="3.9"/>
  <section name="F" from="3.9" to="4.92"/>
  <section name="X1" from="4.92" to="5.08"/>
  <section name="D" from="5.08" to="6.1"/>
  <section name="C" from="6.1" to="7.3"/>
  <section name="A1" from="12.8" to="13.4" track="Other road"/>
  <section name="A2" from="13.4" to="13.92" track="Other road"/>
  <section name="B2" from="14.08" to="14.6" track="Other road"/>
  <section name="B1" from="14.6" to="15.2" track="Other road"/>

  <relay name="main leaving" when="X1 or main leaving and (C or D or E or F)"
         derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="other leaving" when="X or other leaving and (A1 or A2 or B1 or B2)"
         derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="main train" when="(C or D or E or F) and not main leaving"
         derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="other train" when="(A1 or A2 or B1 or B2) and not other leaving"
         derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="1 stick" when="F and (signal 1 or 1 stick)"
         derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="1 clears" when="(E or F) and not main leaving and not (X or signal 3 or signal 4) and (not other train or 1 stick)"
         derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="1 caution" when="1 stick and other train"
         derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="2 stick" when="D and (signal 2 or 2 stick)"
         derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="2 clears" when="(C or D) and not main leaving and not (X or signal 3 or signal 4) and (not other train or 2 stick)"
         derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="2 caution" when="2 stick and other train"
         derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="3 stick" when="A2 and (signal 3 or 3 stick)"
         derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="3 clears" when="(A1 or A2) and not other leaving and not (X1 or signal 1 or signal 2) and (not main train or 3 stick)"
         derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="3 caution" when="3 stick and main train"
         derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="4 stick" when="B2 and (signal 4 or 4 stick)"
         derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="4 clears" when="(B1 or B2) and not other leaving and not (X1 or signal 1 or signal 2) and (not main train or 4 stick)"
         derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="4 caution" when="4 stick and main train"
         derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>

  <signal standard="1" clears="1 clears" caution="1 caution" derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <signal standard="2" clears="2 clears" caution="2 caution" derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <signal standard="3" clears="3 clears" caution="3 caution" derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <signal standard="4" clears="4 clears" caution="4 caution" derived="The controls of Fig. 3, given to both directions on both roads, with a directional stick as he suggests." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
</layout>
