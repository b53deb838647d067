<!-- What every layout of this dataset shares. -->
<line>
{%- if main %}
  <main from="{{ main.span[0] }}" to="{{ main.span[1] }}" speed_mph="{{ speed_mph }}" increasing="outward" decreasing="inward" superior="inward"
        assumed="The line is carried {{ main.room }} mile beyond each end station, and is as fast as the fastest train."/>
{%- endif %}
  <practice sighting_ft="1000" turnout_ft="{{ turnout_ft }}" releasing_ft="100" switch_s="10" braking_ft="{{ braking_ft }}" braking_from_mph="{{ speed_mph }}"
            block_miles="{{ main.block_miles if main else 2 }}" code_s="3" release_s="300" assumed="Usual figures for CTC, with room for the assumed trains to stop, and blocks short enough for them to follow each other."/>
  <signal-types entering="home" main="home" converging="home" leaving="home" slow_leaving="home" others="automatic"
                assumed="One type of signal at the turnouts, and one between them."/>
</line>
