<?xml version="1.0" encoding="UTF-8"?>
<railml xmlns="https://www.railml.org/schemas/2021" xmlns:dc="http://purl.org/dc/elements/1.1/" version="2.5">
  <metadata>
    <dc:format>2.5</dc:format>
    <dc:title>{{ title }}</dc:title>
    <dc:source>trainsheet {{ version }}</dc:source>
  </metadata>
  <infrastructure id="infrastructure">
  {%- if lines %}
    <tracks>
    {%- for line in lines %}{% set line_number = loop.index %}{% for track in line.tracks %}{% set id = "track" ~ line_number ~ "." ~ loop.index %}
      <track id="{{ id }}" name="{{ track.name }}"{% if track.kind %} type="{{ track.kind }}"{% endif %}>
        <trackTopology>
        {%- for tag in ["trackBegin", "trackEnd"] %}{% set at = track.begin if loop.first else track.end %}{% set switch = track.ends[loop.index0] %}
          <{{ tag }} id="{{ id }}.{{ tag }}" pos="{{ at.pos }}" absPos="{{ at.abs }}">
          {%- if switch is not none %}
            <connection id="switch{{ switch }}.branch" ref="switch{{ switch }}.points"/>
          {%- else %}
            <{{ "bufferStop" if track.is_spur else "openEnd" }} id="{{ id }}.end{{ loop.index }}"/>
          {%- endif %}
          </{{ tag }}>
        {%- endfor %}
        {%- if track.switches %}
          <connections>
          {%- for switch in track.switches %}
            <switch id="switch{{ switch.id }}" name="{{ switch.name }}" pos="{{ switch.at.pos }}" absPos="{{ switch.at.abs }}"{% if switch.kind %} type="{{ switch.kind }}"{% endif %}>
              <connection id="switch{{ switch.id }}.points" ref="switch{{ switch.id }}.branch" orientation="{{ "incoming" if switch.down else "outgoing" }}"{% if switch.speed %} maxSpeed="{{ switch.speed }}"{% endif %}/>
            </switch>
          {%- endfor %}
          </connections>
        {%- endif %}
        {%- if track.stations %}
          <crossSections>
          {%- for station in track.stations %}
            <crossSection id="{{ id }}.station{{ loop.index }}" ocpRef="ocp{{ station.id }}" pos="{{ station.at.pos }}" absPos="{{ station.at.abs }}"/>
          {%- endfor %}
          </crossSections>
        {%- endif %}
        </trackTopology>
      {%- if track.signals %}
        <ocsElements>
          <signals>
          {%- for signal in track.signals %}
            <signal id="{{ id }}.signal{{ loop.index }}" name="{{ signal.name }}" pos="{{ signal.at.pos }}" absPos="{{ signal.at.abs }}" dir="{{ signal.direction }}" switchable="true"{% if signal.kind %} function="{{ signal.kind }}"{% endif %}/>
          {%- endfor %}
          </signals>
        </ocsElements>
      {%- endif %}
      </track>
    {%- endfor %}{% endfor %}
    </tracks>
    <trackGroups>
    {%- for line in lines %}{% set line_number = loop.index %}
      <line id="line{{ line_number }}" name="{{ line.name }}">
      {%- for track in line.tracks %}
        <trackRef ref="track{{ line_number }}.{{ loop.index }}"/>
      {%- endfor %}
      </line>
    {%- endfor %}
    </trackGroups>
  {%- endif %}
  {%- if stations %}
    <operationControlPoints>
    {%- for station in stations %}
      <ocp id="ocp{{ loop.index0 }}" name="{{ station.station }}"{% if station.time_zone %} timezone="{{ station.time_zone }}"{% endif %}
      {%- if station.latitude is none and not own_lines[loop.index0] %}/>{% else %}>
      {%- if own_lines[loop.index0] %}
        <propEquipment><trackRef ref="track{{ own_lines[loop.index0] }}.1"/></propEquipment>
      {%- endif %}
      {%- if station.latitude is not none %}
        <geoCoord coord="{{ station.latitude }} {{ station.longitude }}" epsgCode="urn:ogc:def:crs:EPSG::4326"/>
      {%- endif %}
      </ocp>
      {%- endif %}
    {%- endfor %}
    </operationControlPoints>
  {%- endif %}
  </infrastructure>
{%- if trains %}
  <timetable id="timetable" infrastructureRef="infrastructure"{% if time_zone %} description="All times are those of {{ time_zone }}."{% endif %}>
    <operatingPeriods>
    {%- for period in periods %}
      <operatingPeriod id="period{{ period.id }}"{% if period.span %} startDate="{{ period.span[0] }}" endDate="{{ period.span[1] }}"{% endif %}>
      {%- if period.flags %}
        <operatingDay operatingCode="{{ period.flags }}"/>
      {%- endif %}
      {%- for date in period.added %}
        <specialService type="include" singleDate="{{ date }}"/>
      {%- endfor %}
      {%- for date in period.removed %}
        <specialService type="exclude" singleDate="{{ date }}"/>
      {%- endfor %}
      </operatingPeriod>
    {%- endfor %}
    </operatingPeriods>
    <categories>
    {%- for class in classes %}
      <category id="class{{ class.id }}" name="{{ class.name }}"
      {%- if class.name == "freight" %} trainUsage="goods"{% elif class.name in ["passenger", "mixed"] %} trainUsage="{{ class.name }}"{% endif %}/>
    {%- endfor %}
    </categories>
    <trainParts>
    {%- for train in trains %}
      <trainPart id="part{{ loop.index }}" trainNumber="{{ train.about.train }}" categoryRef="class{{ train.class }}"{% if train.about.route %} line="{{ train.about.route }}"{% endif %}>
        <operatingPeriodRef ref="period{{ train.period }}"/>
        <ocpsTT>
        {%- for call in train.calls %}
          <ocpTT sequence="{{ loop.index }}" ocpRef="ocp{{ call.station }}" ocpType="{{ "stop" if call.stops else "pass" }}">
            <times scope="scheduled"
            {%- if call.stops or call.arrive != call.depart %} arrival="{{ call.arrive.clock }}"{% if call.arrive.day %} arrivalDay="{{ call.arrive.day }}"{% endif %}{% endif %} departure="{{ call.depart.clock }}"
            {%- if call.depart.day %} departureDay="{{ call.depart.day }}"{% endif %}/>
          {%- if train.about.line and not loop.last %}
            <sectionTT section="{{ train.about.line }}"/>
          {%- endif %}
          </ocpTT>
        {%- endfor %}
        </ocpsTT>
      </trainPart>
    {%- endfor %}
    </trainParts>
    <trains>
    {%- for train in trains %}
      <train id="train{{ loop.index }}" type="operational" trainNumber="{{ train.about.train }}">
        <trainPartSequence sequence="1">
          <trainPartRef ref="part{{ loop.index }}"/>
        </trainPartSequence>
      </train>
    {%- endfor %}
    </trains>
  </timetable>
{%- endif %}
</railml>
