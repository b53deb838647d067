// Brings to life whatever the page has. Without this it is still whole, but stands still.
import { Chart } from "./chart.js";
import { all, one } from "./dom.js";
import { Playback } from "./playback.js";
import { makeFilter, makeSortable } from "./tables.js";

document.documentElement.classList.add("alive");

all(document, "table.sortable", HTMLTableElement).forEach(makeSortable);
for (const filter of all(document, ".filter", HTMLElement)) makeFilter(filter, one(document, ".ledger", HTMLTableElement));

const [firstChart] = all(document, "figure.chart", HTMLElement).map((figure) => new Chart(figure));
for (const figure of all(document, "figure.playback", HTMLElement)) {
  const playback = new Playback(figure, firstChart);
  if (firstChart) {
    firstChart.onPoint = (time, mile) => playback.lookAt(time, mile);
    firstChart.onChoose = (train) => {
      playback.follow(train);
      for (const speeds of all(document, ".speeds details", HTMLDetailsElement)) speeds.open ||= speeds.dataset.train === train;
    };
  }
  playback.obeyLink();
}
