<?xml version="1.0" encoding="UTF-8"?>
<r:railML version="3.2" xmlns:r="https://www.railml.org/schemas/3.2">
  <r:common id="common">
    <r:positioning>
      <r:linearPositioningSystems><r:linearPositioningSystem id="km" units="km"/></r:linearPositioningSystems>
    </r:positioning>
  </r:common>
  <r:infrastructure id="line">
    <r:topology>
      <r:netElements>
        <r:netElement id="a">
          <r:associatedPositioningSystem id="a1">
            <r:intrinsicCoordinate id="a2" intrinsicCoord="0"><r:linearCoordinate positioningSystemRef="km" measure="16.09344"/></r:intrinsicCoordinate>
            <r:intrinsicCoordinate id="a3" intrinsicCoord="1"><r:linearCoordinate positioningSystemRef="km" measure="19.312128"/></r:intrinsicCoordinate>
          </r:associatedPositioningSystem>
        </r:netElement>
        <r:netElement id="b" length="1609.344"/>
      </r:netElements>
      <r:netRelations>
        <r:netRelation id="ab" positionOnA="1" positionOnB="1" navigability="Both"><r:elementA ref="a"/><r:elementB ref="b"/></r:netRelation>
      </r:netRelations>
    </r:topology>
    <r:functionalInfrastructure>
      <r:operationalPoints>
        <r:operationalPoint id="o1"><r:name name="Ash" language="en"/><r:spotLocation id="o2" netElementRef="a" intrinsicCoord="0.5"/></r:operationalPoint>
      </r:operationalPoints>
      <r:signalsIS>
        <r:signalIS id="s1"><r:name name="S1" language="en"/><r:spotLocation id="s2" netElementRef="b" pos="402.336" applicationDirection="normal"/></r:signalIS>
      </r:signalsIS>
      <r:switchesIS>
        <r:switchIS id="w1" type="ordinarySwitch">
          <r:spotLocation id="w2" netElementRef="a" intrinsicCoord="1" applicationDirection="normal"/>
          <r:rightBranch netRelationRef="ab" branchingSpeed="40"/>
        </r:switchIS>
      </r:switchesIS>
      <r:tracks>
        <r:track id="t1" type="sidingTrack"><r:linearLocation id="t2"><r:associatedNetElement netElementRef="b"/></r:linearLocation></r:track>
      </r:tracks>
    </r:functionalInfrastructure>
  </r:infrastructure>
</r:railML>
