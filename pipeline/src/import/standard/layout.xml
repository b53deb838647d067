<!-- Move a turnout by its `at`, in miles. Switches, track circuits and signals follow from these lines. -->
<layout title="The standard layout (assumed)">
{%- for each in loops %}
  <{{ each.tag }} name="{{ each.name }}"{% if each.tag == "siding" %} speed_mph="30"{% endif %}
      assumed="{% if not (each.ends[0] and each.ends[1]) %}Each end of the line has two tracks, so that one train can arrive as another leaves.{% if each.is_long %} They go on through the passing places near it.{% endif %}
      {%- elif is_given %}A passing place was given here; its turnouts are standard.
      {%- else %}The timetable's trains meet or pass here.{% endif %}">
  {%- if each.ends[0] %}
    <from name="{{ each.name }} inner" at="{{ each.span[0] }}" switch="power" speed_mph="30"/>
  {%- endif %}
  {%- if each.ends[1] %}
    <to name="{{ each.name }} outer" at="{{ each.span[1] }}" switch="power" speed_mph="30"/>
  {%- endif %}
  </{{ each.tag }}>
{%- endfor %}
</layout>
