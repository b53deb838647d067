<layout title="Single track with one siding and automatic gates, as built">
  <double-track name="North Beverly" printed="bm-ipswich" locator="Opening section">
    <to name="North Beverly" at="21.4735" switch="spring" speed_mph="30" lever="O2">
      <basis of="at" derived="2,500 ft east of the depot at milepost 21." source="bm-ipswich" locator="Opening section"/>
      <basis of="speed_mph" printed="bm-ipswich" locator="Control, Gates and Flashers"/>
      <basis of="lever" assumed="Numbered to fit the printed LAO6."/>
    </to>
  </double-track>

  <intermediate at="20.2" track="westward" assumed="The first automatic signal on the double track, which the yellow of the home signal gives warning of."/>

  <siding name="Ipswich" speed_mph="15" derived="It is entered at the slow speed of red over red over yellow." source="bm-ipswich" locator="Control, Gates and Flashers">
    <from name="Ipswich West" at="26.75" switch="dual-control" speed_mph="30" lever="O4" assumed="A No. 15 turnout, good for 30 mph like those at the ends of double track.">
      <basis of="at" derived="14.5 miles of CTC less 13.7 retired leave a siding of 0.8 mile." source="bm-ipswich" locator="Opening section"/>
      <basis of="switch" printed="bm-ipswich" locator="Opening section"/>
    </from>
    <to name="Ipswich East" at="27.55" switch="dual-control" speed_mph="30" lever="O6" assumed="A No. 15 turnout, placed within the approach to Topsfield Road.">
      <basis of="switch" printed="bm-ipswich" locator="Opening section"/>
      <basis of="lever" printed="bm-ipswich" locator="Automatic gates at Ipswich"/>
    </to>
  </siding>

  <double-track name="Newburyport" printed="bm-ipswich" locator="Opening section">
    <from name="Newburyport West" at="35.9735" switch="spring" speed_mph="30" lever="O8">
      <basis of="at" derived="14.5 miles from the end of double track at North Beverly." source="bm-ipswich" locator="Opening section"/>
      <basis of="speed_mph" printed="bm-ipswich" locator="Control, Gates and Flashers"/>
      <basis of="lever" assumed="Numbered to fit the printed LAO6."/>
    </from>
  </double-track>

  <!-- On this machine the lever goes left for an eastward signal. -->
  <signal standard="RAO6" name="LAO6"/>
  <signal standard="RDO6" name="LDO6"/>
  <signal standard="LO6" name="RO6"/>

  <section name="ALO4T" from="27.30" to="27.40" assumed="The two circuits behind LAO6 share the rest of the approach to Topsfield Road."/>
  <section name="BLO4T" from="27.40" to="27.4932" assumed="The two circuits behind LAO6 share the rest of the approach to Topsfield Road."/>

  <duty days="Mon-Fri" from="8:00 AM" to="4:00 PM" printed="bm-ipswich" locator="Automatic gates at Ipswich"/>

  <road name="Main Street" at="22.75" approach_ft="2640" gate_delay_s="3" gate_travel_s="10" emergency_s="60"
        assumed="Thirty seconds of approach at 60 mph, usual gate times, and an emergency time within the printed 1 to 5 minutes.">
    <basis of="at" assumed="At Hamilton-Wenham, beside the station."/>
  </road>
  <road name="Topsfield Road" at="27.80" approach_ft="2640" gate_delay_s="3" gate_travel_s="10" emergency_s="180"
        lever="Topsfield Road" lever_lowers="yes" held_by="LAO6, LDO6"
        assumed="Thirty seconds of approach at 60 mph, usual gate times, and an emergency time within the printed 1 to 5 minutes.">
    <basis of="at" assumed="Just east of the depot."/>
    <basis of="lever lever_lowers" printed="bm-ipswich" locator="Automatic gates at Ipswich"/>
    <basis of="held_by" derived="LAO6 is printed. The dwarf beside it is treated alike." source="bm-ipswich" locator="Automatic gates at Ipswich"/>
  </road>
  <road name="Washington Street" at="27.98" approach_ft="2640" gate_delay_s="3" gate_travel_s="10" emergency_s="180"
        lever="Washington Street" lever_lowers="yes"
        assumed="Thirty seconds of approach at 60 mph, usual gate times, and an emergency time within the printed 1 to 5 minutes.">
    <basis of="at" assumed="In sight of the tower."/>
    <basis of="lever lever_lowers" printed="bm-ipswich" locator="Automatic gates at Ipswich"/>
  </road>
  <road name="Mineral Street" at="28.20" approach_ft="2640" gate_delay_s="3" gate_travel_s="10" emergency_s="240"
        lever="Mineral Street" lever_lowers="yes" gates_lamp="yes"
        assumed="Thirty seconds of approach at 60 mph, usual gate times, and an emergency time within the printed 1 to 5 minutes.">
    <basis of="at" assumed="Out of sight of the tower."/>
    <basis of="lever lever_lowers gates_lamp" printed="bm-ipswich" locator="Automatic gates at Ipswich"/>
  </road>
  <road name="Liberty Street" at="28.36" approach_ft="2640" gate_delay_s="3" gate_travel_s="10" emergency_s="300"
        lever="Liberty-Linebrook" gates_lamp="yes"
        assumed="Thirty seconds of approach at 60 mph, usual gate times, and an emergency time within the printed 1 to 5 minutes.">
    <basis of="at" assumed="Out of sight of the tower."/>
    <basis of="lever gates_lamp" printed="bm-ipswich" locator="Automatic gates at Ipswich"/>
  </road>
  <road name="Linebrook Street" at="28.39788" approach_ft="2640" gate_delay_s="3" gate_travel_s="10" emergency_s="300"
        lever="Liberty-Linebrook" gates_lamp="yes"
        assumed="Thirty seconds of approach at 60 mph, usual gate times, and an emergency time within the printed 1 to 5 minutes.">
    <basis of="at" derived="200 ft from Liberty Street." source="bm-ipswich" locator="Automatic gates at Ipswich"/>
    <basis of="lever gates_lamp" printed="bm-ipswich" locator="Automatic gates at Ipswich"/>
  </road>
</layout>
