<layout title="Automatic signals at a junction (Fig. 2)" assumed="The figure is lost, so the places are invented to fit the text.">
  <double-track name="Main line"/>
  <crossover name="Crossover" at="5.0" track="eastward" to="westward" faces="eastward" speed_mph="15" free="switches free" indicator="main clear"/>
  <branch name="Junction" at="5.15" track="westward" faces="eastward" length_miles="4" speed_mph="15" line_mph="25" free="switches free" indicator="main clear"/>

  <intermediate name="1-D" at="3.9" direction="eastward" track="eastward"/>
  <intermediate name="1" at="4.92" direction="eastward" track="eastward"/>
  <intermediate name="5" at="7.0" direction="eastward" track="eastward"/>
  <intermediate name="3-D" at="6.3" direction="westward" track="westward"/>
  <intermediate name="3" at="5.25" direction="westward" track="westward"/>
  <intermediate name="7" at="3.0" direction="westward" track="westward"/>
  <intermediate name="4" at="5.25" direction="westward" track="Junction"/>

  <section name="A" from="2.9" to="4.92" track="eastward"/>
  <section name="B" from="3.0" to="5.25" track="westward"/>
  <section name="D" from="5.25" to="7.5" track="westward"/>
  <section name="C" from="5.25" to="6.75" track="Junction"/>
  <section name="C short" from="5.26" to="5.36" track="Junction"/>

  <setting name="electric lock" on="no" derived="One of the options that Porter offers." source="porter-crossings" locator="Application of Automatic Signal Arrangement at a Junction"/>
  <setting name="time interval" on="no" derived="One of the options that Porter offers." source="porter-crossings" locator="Application of Automatic Signal Arrangement at a Junction"/>
  <setting name="short clearing section" on="no" derived="One of the options that Porter offers." source="porter-crossings" locator="Application of Automatic Signal Arrangement at a Junction"/>

  <relay name="main clear" when="not D"
         derived="The switch indicator, and the control of the electric lock." source="porter-crossings" locator="Application of Automatic Signal Arrangement at a Junction"/>
  <relay name="switches free" when="not electric lock or main clear"
         derived="An electric lock would be controlled through the approach sections of the main track." source="porter-crossings" locator="Application of Automatic Signal Arrangement at a Junction"/>
  <relay name="2" when="switch Crossover and switch Junction"
         derived="The control that Porter gives in words, written as a relay circuit." source="porter-crossings" locator="Application of Automatic Signal Arrangement at a Junction"/>
  <relay name="time run" when="switch Junction" after_s="120"
         assumed="Porter does not say how long the interval would be."/>
  <relay name="4" when="not B and not D and switch Junction and not switch Crossover and (time run or not time interval) and (C short or not short clearing section)"
         derived="His control for signal 4, with his two options for it, and the crossover normal so that 2 and 4 exclude each other." source="porter-crossings" locator="Application of Automatic Signal Arrangement at a Junction"/>
  <relay name="branch train" when="C"
         derived="The control that Porter gives in words, written as a relay circuit." source="porter-crossings" locator="Application of Automatic Signal Arrangement at a Junction"/>

  <signal standard="1" type="junction" restricting="2" derived="The control that Porter gives in words, written as a relay circuit." source="porter-crossings" locator="Application of Automatic Signal Arrangement at a Junction">
    <basis of="type" assumed="The figure is lost. A lower arm gives the move through the switches."/>
  </signal>
  <signal standard="4" type="junction" clears="4" restricting="4" derived="The control that Porter gives in words, written as a relay circuit." source="porter-crossings" locator="Application of Automatic Signal Arrangement at a Junction">
    <basis of="type" assumed="The figure is lost. A lower arm gives the move through the switches."/>
  </signal>
  <signal standard="3" caution="branch train" derived="The control that Porter gives in words, written as a relay circuit." source="porter-crossings" locator="Application of Automatic Signal Arrangement at a Junction"/>
  <signal standard="3-D" caution="branch train" derived="The control that Porter gives in words, written as a relay circuit." source="porter-crossings" locator="Application of Automatic Signal Arrangement at a Junction"/>
</layout>
