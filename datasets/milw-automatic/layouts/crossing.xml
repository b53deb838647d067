<layout title="Automatic signals where a single track crosses a double track (Fig. 3)" assumed="The figure is lost, so the places are invented to fit the text.">
  <double-track name="Main line"/>
  <crossing-line name="Other road" from="11" to="17" speed_mph="25" at="5" own_at="14"/>

  <intermediate name="1-D" at="3.9" direction="eastward" track="eastward"/>
  <intermediate name="1" at="4.92" direction="eastward" track="eastward"/>
  <intermediate name="5" at="7.0" direction="eastward" track="eastward"/>
  <intermediate name="2-D" at="6.1" direction="westward" track="westward"/>
  <intermediate name="2" at="5.08" direction="westward" track="westward"/>
  <intermediate name="6" at="3.0" direction="westward" track="westward"/>
  <intermediate name="3" at="13.92" direction="eastward" track="Other road"/>
  <intermediate name="4" at="14.08" direction="westward" track="Other road"/>
  <section name="X" from="13.92" to="14.08" track="Other road"/>

  <section name="E" from="2.7" to="3.9" track="eastward"/>
  <section name="F" from="3.9" to="4.92" track="eastward"/>
  <section name="F short" from="4.82" to="4.92" track="eastward"/>
  <section name="X1" from="4.92" to="5.08" track="eastward"/>
  <section name="C" from="6.1" to="7.3" track="westward"/>
  <section name="D" from="5.08" to="6.1" track="westward"/>
  <section name="D short" from="5.08" to="5.18" track="westward"/>
  <section name="X2" from="4.92" to="5.08" track="westward"/>
  <section name="A" from="13.0" to="13.92" track="Other road"/>
  <section name="G3" from="13.82" to="13.92" track="Other road"/>
  <section name="B" from="14.08" to="15.0" track="Other road"/>
  <section name="G4" from="14.08" to="14.18" track="Other road"/>

  <!-- No signal governs a move against the current, so it makes the statutory stop, here 20 rods from the crossing. -->
  <stop-board at="5.0625" track="eastward" direction="westward" derived="Between the 10 and 60 rods of the statute." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <stop-board at="4.9375" track="westward" direction="eastward" derived="Between the 10 and 60 rods of the statute." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>

  <setting name="short clearing section" on="no" derived="One of the options that Porter offers." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <lever name="preference"/>
  <duty days="ExSun" from="8:00 AM" to="4:00 PM" assumed="An operator for the eight hours in which the mixed trains are due."/>

  <relay name="holding" when="preference and on duty"
         derived="The operator can give the first-class road preference while he is there." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="other train" when="(A or B) and not holding"
         derived="The control that Porter gives in words, written as a relay circuit." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="1 stick" when="F and (signal 1 or 1 stick)"
         derived="The stick relay holds once the signal has cleared and a train is past the distant signal." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="1 clears" when="((E or F) and not short clearing section or F short) and not (X or signal 3 or signal 4) and (not other train or 1 stick)"
         derived="The control that Porter gives in words, written as a relay circuit." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="1 caution" when="1 stick and other train"
         derived="The control that Porter gives in words, written as a relay circuit." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="2 stick" when="D and (signal 2 or 2 stick)"
         derived="The stick relay holds once the signal has cleared and a train is past the distant signal." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="2 clears" when="((C or D) and not short clearing section or D short) and not (X or signal 3 or signal 4) and (not other train or 2 stick)"
         derived="The control that Porter gives in words, written as a relay circuit." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="2 caution" when="2 stick and other train"
         derived="The control that Porter gives in words, written as a relay circuit." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="leaving" when="X or leaving and (G3 or G4)"
         derived="The control through section G is directional." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="main clear" when="not (C or D or E or F or X1 or X2 or signal 1 or signal 2 or holding)"
         derived="His control for signals 3 and 4, with the main tracks over the crossing itself taken in." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="3 clears" when="G3 and not leaving and main clear"
         derived="The control that Porter gives in words, written as a relay circuit." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <relay name="4 clears" when="G4 and not leaving and main clear"
         derived="The control that Porter gives in words, written as a relay circuit." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>

  <signal standard="1" clears="1 clears" caution="1 caution" derived="The control that Porter gives in words, written as a relay circuit." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <signal standard="2" clears="2 clears" caution="2 caution" derived="The control that Porter gives in words, written as a relay circuit." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <signal standard="3" clears="3 clears" derived="The control that Porter gives in words, written as a relay circuit." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
  <signal standard="4" clears="4 clears" derived="The control that Porter gives in words, written as a relay circuit." source="porter-crossings" locator="Application of Automatic Arrangement at Crossings"/>
</layout>
