<?xml version="1.0" encoding="UTF-8"?>
<railml version="2.4" xmlns="https://www.railml.org/schemas/2018">
  <infrastructure id="line">
    <tracks>
      <track id="main" type="mainTrack">
        <trackTopology>
          <trackBegin id="b1" pos="0" absPos="16093.44"><openEnd id="west"/></trackBegin>
          <trackEnd id="e1" pos="16093.44" absPos="32186.88"><openEnd id="east"/></trackEnd>
          <connections>
            <switch id="w1" name="W1" pos="6437.376"><connection id="w1c" ref="l2" orientation="outgoing"/></switch>
            <switch id="w2" name="W2" pos="8046.72"><connection id="w2c" ref="l1" orientation="incoming"/></switch>
          </connections>
          <crossSections>
            <crossSection id="x1" ocpRef="ash" pos="0"/>
            <crossSection id="x2" ocpRef="bay" pos="7242.048"/>
            <crossSection id="x3" ocpRef="cove" pos="16093.44"/>
          </crossSections>
        </trackTopology>
      </track>
      <!-- The loop is drawn against the mileage, and has no absolute positions. -->
      <track id="loop" type="sidingTrack">
        <trackTopology>
          <trackBegin id="b2" pos="0"><connection id="l1" ref="w2c"/></trackBegin>
          <trackEnd id="e2" pos="1609.344"><connection id="l2" ref="w1c"/></trackEnd>
        </trackTopology>
        <ocsElements>
          <signals><signal id="s1" name="P2" pos="1448.4096" dir="up" type="main" function="exit"/></signals>
          <balises><balise id="bal" pos="10"/></balises>
        </ocsElements>
      </track>
    </tracks>
    <operationControlPoints>
      <ocp id="ash" name="Ash"/>
      <ocp id="bay" name="Baÿ"/>
      <ocp id="cove" name="Cove"/>
    </operationControlPoints>
  </infrastructure>
  <timetable id="times">
    <timetablePeriods><timetablePeriod id="year" startDate="2025-01-06" endDate="2025-01-19"/></timetablePeriods>
    <operatingPeriods>
      <operatingPeriod id="week"><operatingDay operatingCode="1111100"/></operatingPeriod>
      <operatingPeriod id="monday" timetablePeriodRef="year" bitMask="10000001000000"/>
    </operatingPeriods>
    <categories><category id="goods" name="G" trainUsage="goods"/></categories>
    <trainParts>
      <trainPart id="p1">
        <operatingPeriodRef ref="week"/>
        <ocpsTT>
          <ocpTT ocpRef="ash" ocpType="stop"><times scope="scheduled" departure="23:45:00"/></ocpTT>
          <ocpTT ocpRef="bay" ocpType="stop"><times scope="scheduled" arrival="23:55:00"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="p2">
        <operatingPeriodRef ref="monday"/>
        <ocpsTT>
          <ocpTT ocpRef="bay" ocpType="stop"><times scope="scheduled" departure="00:10:00" departureDay="1"/></ocpTT>
          <ocpTT ocpRef="cove" ocpType="stop"><times scope="scheduled" arrival="00:20:29.6" arrivalDay="1"/></ocpTT>
        </ocpsTT>
      </trainPart>
      <trainPart id="p3" trainNumber="52" categoryRef="goods">
        <ocpsTT>
          <ocpTT sequence="3" ocpRef="ash" ocpType="stop"><times scope="scheduled" arrival="09:30:00+01:00"/></ocpTT>
          <ocpTT sequence="2" ocpRef="bay" ocpType="pass"/>
          <ocpTT sequence="1" ocpRef="cove" ocpType="stop">
            <times scope="actual" departure="09:04:00"/>
            <times scope="scheduled" departure="09:00:00"/>
          </ocpTT>
        </ocpsTT>
      </trainPart>
    </trainParts>
    <trains>
      <train id="t9" type="operational" trainNumber="9">
        <trainPartSequence sequence="1"><trainPartRef ref="p1"/></trainPartSequence>
        <trainPartSequence sequence="2"><trainPartRef ref="p2"/></trainPartSequence>
      </train>
      <train id="owl" type="commercial" name="Owl">
        <trainPartSequence sequence="1"><trainPartRef ref="p1"/></trainPartSequence>
      </train>
    </trains>
  </timetable>
</railml>
