// The part of the plan that is in view, and the overview of the whole line.
import { draw, one, scalesOf, set } from "./dom.js";
import { between } from "./series.js";
import { RAIL, drawTrain, headX } from "./trains.js";

/** @typedef {import("./trains.js").Placed} Placed */

export class View {
  /** The train that the reader chose, or the one that the view took up for itself. */
  followed = "";
  /** Where the view last put itself, to tell that from the reader's scrolling. */
  #expected = 0;

  /**
   * @param {HTMLElement} figure
   * @param {number[][]} ruler Miles against pixels.
   */
  constructor(figure, ruler) {
    this.ruler = ruler;
    this.strip = one(figure, ".strip", HTMLElement);
    this.overview = one(figure, ".overview", SVGSVGElement);
    this.follow = one(figure, ".follow", HTMLInputElement);
    this.strip.addEventListener("scroll", () => {
      if (Math.abs(this.strip.scrollLeft - this.#expected) > 2) this.follow.checked = false;
      this.#frame();
    });
    this.overview.addEventListener("click", (event) => {
      const box = this.overview.getBoundingClientRect();
      const [first, last] = [ruler[0][0], ruler[ruler.length - 1][0]];
      this.follow.checked = false;
      this.centre(this.x(first + ((last - first) * (event.clientX - box.left)) / box.width));
    });
    new ResizeObserver(() => this.#frame()).observe(this.strip);
  }

  /**
   * @param {number} mile
   * @returns {number} Its place across the plan.
   */
  x(mile) {
    return between(this.ruler, 0, mile)[1];
  }

  /** @returns {number} The mile at the middle of the view. */
  mile() {
    return between(this.ruler, 1, this.strip.scrollLeft + this.strip.clientWidth / 2)[0];
  }

  /** @param {number} x */
  centre(x) {
    this.strip.scrollLeft = x - this.strip.clientWidth / 2;
    this.#expected = this.strip.scrollLeft;
  }

  /**
   * Turns to the two trains that are nearest each other, or else to the only one.
   * @param {Placed[]} trains
   */
  findAction(trains) {
    const inOrder = [...trains].sort((a, b) => headX(a) - headX(b));
    const gaps = inOrder.slice(1).map((next, index) => headX(next) - headX(inOrder[index]));
    const least = Math.min(...gaps);
    const first = inOrder[Math.max(gaps.indexOf(least), 0)];
    if (!first) return;
    this.followed = first.train.name;
    this.centre(headX(first) + (least < this.strip.clientWidth / 2 ? least / 2 : 0));
  }

  /**
   * Turns to a place, and follows the nearest train from now on if that is in view.
   * @param {Placed[]} trains
   * @param {number} mile
   */
  lookAt(trains, mile) {
    const away = (/** @type {Placed} */ placed) => Math.abs(placed.milepost - mile);
    const [nearest] = [...trains].sort((a, b) => away(a) - away(b));
    this.followed = nearest?.train.name ?? "";
    this.centre(nearest && away(nearest) < 0.05 ? headX(nearest) : this.x(mile));
    const across = nearest ? headX(nearest) - this.strip.scrollLeft : -1;
    this.follow.checked = across >= 0 && across <= this.strip.clientWidth;
  }

  /**
   * Moves just enough to keep the followed train in the middle third.
   * @param {Placed[]} trains
   */
  keepUp(trains) {
    if (!this.follow.checked) return;
    const followed = trains.find(({ train }) => train.name === this.followed);
    if (!followed) return this.findAction(trains);
    const slack = this.strip.clientWidth / 6;
    const off = headX(followed) - this.strip.scrollLeft - this.strip.clientWidth / 2;
    if (Math.abs(off) > slack) this.centre(headX(followed) - Math.sign(off) * slack);
  }

  /** @param {Placed[]} trains */
  show(trains) {
    const [layer, small] = [this.strip, this.overview].map((within) => one(within, ".trains", SVGGElement));
    const [, through, lane] = scalesOf(this.overview);
    layer.replaceChildren();
    small.replaceChildren();
    for (const placed of trains) {
      drawTrain(layer, placed);
      const points = placed.body.map((point) => [this.#small(point[RAIL.x]), through - point[RAIL.lane] * lane]);
      draw(small, "polyline", { class: placed.train.freight ? "body freight" : "body", points: points.join(" ") });
    }
  }

  /**
   * @param {number} x A place on the plan.
   * @returns {number} The same place on the overview.
   */
  #small(x) {
    const [first, last] = [this.ruler[0][0], this.ruler[this.ruler.length - 1][0]];
    return (scalesOf(this.overview)[0] * (between(this.ruler, 1, x)[0] - first)) / (last - first);
  }

  #frame() {
    const [from, to] = [0, this.strip.clientWidth].map((edge) => this.#small(this.strip.scrollLeft + edge));
    set(one(this.overview, ".window", SVGElement), { x: from, width: to - from });
  }
}
