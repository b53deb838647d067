// Zooming a chart, which is only a matter of widening its field and ruling it more finely.
import { clockText } from "./clock.js";
import { draw, one, scalesOf } from "./dom.js";
import { clamp } from "./series.js";

const MOST_ZOOM = 32;
const LABEL_PIXELS = 90;
/** Seconds between labels, and between rules. */
const STEPS = [[60, 15], [120, 30], [300, 60], [600, 120], [900, 300], [1800, 300], [3600, 900], [7200, 1800], [21600, 3600]];

export class Zoom {
  #level = 1;

  /**
   * @param {HTMLElement} scroller
   * @param {SVGSVGElement} field
   */
  constructor(scroller, field) {
    this.scroller = scroller;
    this.field = field;
    this.hours = one(field, ".hours", SVGGElement);
    this.coarse = [...this.hours.children];
    addEventListener("beforeprint", () => this.by(1 / MOST_ZOOM));
  }

  /**
   * @param {number} factor
   * @param {number} [pivot] The place that stays still, in pixels from the left of the view.
   */
  by(factor, pivot = this.scroller.clientWidth / 2) {
    const share = (this.scroller.scrollLeft + pivot) / this.field.clientWidth;
    this.#level = clamp(this.#level * factor, 1, MOST_ZOOM);
    this.field.style.setProperty("--zoom", String(this.#level));
    this.scroller.scrollLeft = share * this.field.clientWidth - pivot;
    this.#rule();
  }

  #rule() {
    this.hours.replaceChildren(...(this.#level === 1 ? this.coarse : []));
    if (this.#level === 1) return;
    const [from, to, , , , foot, top] = scalesOf(this.field);
    const least = ((to - from) * LABEL_PIXELS) / this.field.clientWidth;
    const [labelled, step] = STEPS.find(([seconds]) => seconds >= least) ?? STEPS[STEPS.length - 1];
    for (let time = Math.ceil(from / step) * step; time < to; time += step) {
      const x = `${(100 * (time - from)) / (to - from)}%`;
      draw(this.hours, "line", { class: time % labelled ? "fine" : "rule", x1: x, x2: x, y1: top, y2: foot });
      if (time % labelled || time - from < least / 3 || to - time < least / 3) continue;
      for (const y of [12, this.field.height.baseVal.value - 4]) {
        draw(this.hours, "text", { class: "small faint middle", x, y }, clockText(time).replace(":00 ", " "));
      }
    }
  }
}
