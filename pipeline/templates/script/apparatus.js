// Signals, switches, gates, lamps and levers: each part with a `data-key` follows that key's changes.
import { all } from "./dom.js";
import { lastUpTo } from "./series.js";

export class Apparatus {
  /**
   * @param {Element} plan
   * @param {{from: number, changes: Record<string, number[]>, states: string[]}} recording
   */
  constructor(plan, recording) {
    this.recording = recording;
    this.parts = all(plan, "[data-key]", SVGElement)
      .filter((element) => (element.dataset.key ?? "") in recording.changes)
      .map((element) => ({ element, key: element.dataset.key ?? "", name: element.textContent, shown: "" }));
  }

  /**
   * @param {string} key
   * @param {number} time
   * @returns {string} Empty before its first change.
   */
  state(key, time) {
    const changes = this.recording.changes[key] ?? [];
    const index = lastUpTo(changes.length / 2, (each) => changes[2 * each], time - this.recording.from);
    return index < 0 ? "" : this.recording.states[changes[2 * index + 1]];
  }

  /** @param {number} time */
  show(time) {
    for (const part of this.parts) {
      const { element, key, name } = part;
      const state = this.state(key, time);
      if (state === part.shown) continue;
      part.shown = state;
      const { head } = element.dataset;
      if (element instanceof SVGTitleElement) element.textContent = `${name}: ${state}`;
      else if (state === "") delete element.dataset.state;
      else element.dataset.state = head === undefined ? state : (state.split(" over ")[Number(head)] ?? "dark");
    }
  }
}
