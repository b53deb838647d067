<!-- Move a turnout by its `at`, in miles. Switches, track circuits and signals follow from these lines. -->
<layout title="The standard layout (assumed)">
{%- for each in loops %}
  <{{ each.tag }} name="{{ each.name }}"{% if each.tag == "siding" %} speed_mph="30"{% endif %}{% if each.has_junction %} both_ways="yes"{% endif %}
      assumed="{% if not (each.ends[0] and each.ends[1]) %}Each end of the line has two tracks, so that one train can arrive as another leaves.{% if each.is_long %} They go on through the passing places near it.{% endif %}
      {%- elif is_given %}A passing place was given here; its turnouts are standard.
      {%- else %}The timetable's trains meet, pass, start or end here.{% endif %}">
  {%- if each.ends[0] %}
    <from name="{{ each.name }} inner" at="{{ each.span[0] }}" switch="power" speed_mph="30"/>
  {%- endif %}
  {%- if each.ends[1] %}
    <to name="{{ each.name }} outer" at="{{ each.span[1] }}" switch="power" speed_mph="30"/>
  {%- endif %}
  </{{ each.tag }}>
{%- endfor %}
{%- for each in refuges %}
  <siding name="{{ each.name }}" beside="{{ each.beside }}" speed_mph="30" assumed="One of the timetable's trains passes another here, on double track.">
    <from name="{{ each.name }} inner" at="{{ each.span[0] }}" switch="power" speed_mph="30"/>
    <to name="{{ each.name }} outer" at="{{ each.span[1] }}" switch="power" speed_mph="30"/>
  </siding>
{%- endfor %}
{%- for each in control_points %}
  <control-point name="{{ each.name }}" at="{{ each.at }}" assumed="The timetable's trains start or end beside it."/>
{%- endfor %}
{%- for branch in branches %}
  <branch name="{{ branch.name }}" junction="{{ branch.name }} junction" track="{{ branch.track }}" at="{{ branch.at }}" faces="{{ branch.faces }}"
      switch="power" speed_mph="30" length_miles="{{ branch.length_miles }}" line_mph="{{ speed_mph }}"
      assumed="The branch leaves short of its junction station, so as to have its own tracks there."/>
  {%- if branch.mileposts %}
  <mileposts line="{{ branch.name }}" at="{{ branch.mileposts.at }}" start="{{ branch.mileposts.start }}" counts="{{ branch.mileposts.counts }}"
      derived="The timetable's mileposts at the junction station, on the line that the branch leaves and on the branch."/>
  {%- endif %}
  {%- for each in branch.sidings %}
  <siding name="{{ each.name }}" beside="{{ branch.name }}" speed_mph="30" assumed="A branch has two tracks at each end, and at each passing place.">
    <from name="{{ each.name }} inner" at="{{ each.span[0] }}" switch="power" speed_mph="30"/>
    <to name="{{ each.name }} outer" at="{{ each.span[1] }}" switch="power" speed_mph="30"/>
  </siding>
  {%- endfor %}
{%- endfor %}
{%- for each in stations %}
  <station name="{{ each.name }}" line="{{ each.line }}" at="{{ each.at }}" derived="The timetable's milepost, on this line's count."/>
{%- endfor %}
</layout>
