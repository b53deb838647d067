// A string-line chart: zoom, hover, the choice of a train, and the playback's cursor.
import { datedText } from "./clock.js";
import { all, draw, one, scalesOf, set } from "./dom.js";
import { postText } from "./posts.js";
import { clamp } from "./series.js";
import { Zoom } from "./zoom.js";

const NEAR_PIXELS = 9;

/**
 * The distance from the origin to the nearest point of a segment.
 * @param {number[]} from
 * @param {number[]} to
 * @returns {number}
 */
function fromOrigin([x, y], [toX, toY]) {
  const [across, down] = [toX - x, toY - y];
  const share = clamp(-(x * across + y * down) / (across ** 2 + down ** 2 || 1), 0, 1);
  return Math.hypot(x + share * across, y + share * down);
}

export class Chart {
  /** @type {(train: string) => void} Called when the reader chooses a train, or none. */
  onChoose = () => {};
  /** @type {(time: number, mile: number) => void} Called when the reader clicks on the field. */
  onPoint = () => {};
  /** @type {SVGElement | undefined} */
  #cursor;

  /** @param {HTMLElement} figure */
  constructor(figure) {
    this.field = one(figure, ".field", SVGSVGElement);
    this.scroller = one(figure, ".board .scroll", HTMLElement);
    this.menu = one(figure, ".choose", HTMLSelectElement);
    this.parts = all(this.field, "[data-train]", SVGElement);
    this.lines = all(this.field, "polyline.train", SVGPolylineElement).map((line) => ({
      train: line.dataset.train ?? "",
      points: [...line.points].map(({ x, y }) => [x, y]),
    }));
    this.menu.addEventListener("change", () => this.choose(this.menu.value));
    this.#listenToPointer(one(figure, ".readout", HTMLElement));
    this.#listenForZoom(figure);
  }

  /** @param {string} train Empty for all of them. */
  choose(train) {
    this.menu.value = this.lines.some((line) => line.train === train) ? train : "";
    this.field.classList.toggle("narrowed", this.menu.value !== "");
    this.#mark("chosen", this.menu.value);
    const line = this.lines.find((each) => each.train === train);
    if (line) this.#reveal(line.points[0][0] / scalesOf(this.field)[2]);
    this.onChoose(this.menu.value);
  }

  /** @param {number} time */
  moveCursor(time) {
    const [from, to, , , , foot, top] = scalesOf(this.field);
    const share = clamp((time - from) / (to - from), 0, 1);
    this.#cursor ??= draw(this.field, "line", { class: "cursor", y1: top - 5, y2: foot + 5 });
    set(this.#cursor, { x1: `${100 * share}%`, x2: `${100 * share}%` });
    this.#reveal(share);
  }

  /** @param {number} share How far along the field. */
  #reveal(share) {
    const x = share * this.field.clientWidth;
    const { scrollLeft, clientWidth } = this.scroller;
    if (x < scrollLeft || x > scrollLeft + clientWidth) this.scroller.scrollLeft = x - clientWidth / 3;
  }

  /**
   * @param {string} name
   * @param {string} train
   */
  #mark(name, train) {
    for (const part of this.parts) part.classList.toggle(name, part.dataset.train === train);
  }

  /**
   * The time and mile under the pointer, and the train whose line is near it.
   * @param {MouseEvent} event
   * @returns {{time: number, mile: number, train: string}}
   */
  #under(event) {
    const [from, to, width, low, high, foot, top] = scalesOf(this.field);
    const box = this.field.getBoundingClientRect();
    const stretch = box.width / width;
    const [x, y] = [(event.clientX - box.left) / stretch, clamp(event.clientY - box.top, top, foot)];
    let [train, nearest] = ["", NEAR_PIXELS];
    for (const { train: name, points } of this.lines) {
      const offsets = points.map(([lineX, lineY]) => [(lineX - x) * stretch, lineY - y]);
      for (let index = 1; index < offsets.length; index++) {
        const distance = fromOrigin(offsets[index - 1], offsets[index]);
        if (distance < nearest) [train, nearest] = [name, distance];
      }
    }
    return { train, time: from + ((to - from) * x) / width, mile: low + ((high - low) * (foot - y)) / (foot - top) };
  }

  /** @param {HTMLElement} readout */
  #listenToPointer(readout) {
    /** @type {import("./posts.js").Posts} */
    const posts = JSON.parse(this.field.dataset.posts ?? "");
    this.field.addEventListener("pointermove", (event) => {
      const { time, mile, train } = this.#under(event);
      readout.textContent = `${train ? `Train ${train}, ` : ""}${datedText(time)}, ${postText(posts, mile)}`;
      this.#mark("hovered", train);
    });
    this.field.addEventListener("pointerleave", () => {
      readout.textContent = "";
      this.#mark("hovered", "");
    });
    this.field.addEventListener("click", (event) => {
      const { time, mile, train } = this.#under(event);
      this.choose(train);
      this.onPoint(time, mile);
    });
  }

  /** @param {HTMLElement} figure */
  #listenForZoom(figure) {
    const zoom = new Zoom(this.scroller, this.field);
    /** @param {number} factor About the cursor or the chosen train, if that is in view. */
    const zoomBy = (factor) => {
      const view = this.scroller.getBoundingClientRect();
      const box = (this.field.querySelector(".train.chosen") ?? this.#cursor)?.getBoundingClientRect();
      const pivot = box ? box.left + box.width / 2 - view.left : -1;
      zoom.by(factor, pivot >= 0 && pivot <= view.width ? pivot : undefined);
    };
    one(figure, ".in", HTMLElement).addEventListener("click", () => zoomBy(2));
    one(figure, ".out", HTMLElement).addEventListener("click", () => zoomBy(0.5));
    this.scroller.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey) return;
      if (["+", "=", "-"].includes(event.key)) zoomBy(event.key === "-" ? 0.5 : 2);
      if (event.key === "Escape") this.choose("");
    });
    // A pinch on a trackpad comes as a wheel with the control key.
    this.scroller.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      zoom.by(2 ** clamp(-event.deltaY / 100, -0.5, 0.5), event.clientX - this.scroller.getBoundingClientRect().left);
    }, { passive: false });
  }
}
