// A milepost as the posts of its line have it.
import { between } from "./series.js";

/** @typedef {[string, number[][]]} Posts The word for the unit, and mileposts against posts. */

/**
 * @param {Posts} posts
 * @param {number} milepost
 * @returns {string}
 */
export function postText([word, points], milepost) {
  return `${word} ${between(points, 0, milepost)[1].toFixed(2)}`;
}
