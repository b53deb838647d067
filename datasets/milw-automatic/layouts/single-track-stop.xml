<layout title="The same single-track crossing with the statutory stop" assumed="The figure is lost, so the places are invented to fit the text.">
  <crossing-line name="Other road" from="11" to="17" speed_mph="25" at="5" own_at="14"/>
  <stop-board at="4.9375" direction="eastward" derived="20 rods, between the 10 and 60 of the statute." source="porter-crossings" locator="Substituting Automatic Signals for Interlocking"/>
  <stop-board at="5.0625" direction="westward" derived="20 rods, between the 10 and 60 of the statute." source="porter-crossings" locator="Substituting Automatic Signals for Interlocking"/>
  <stop-board at="13.9375" track="Other road" direction="eastward" derived="20 rods, between the 10 and 60 of the statute." source="porter-crossings" locator="Substituting Automatic Signals for Interlocking"/>
  <stop-board at="14.0625" track="Other road" direction="westward" derived="20 rods, between the 10 and 60 of the statute." source="porter-crossings" locator="Substituting Automatic Signals for Interlocking"/>
</layout>
