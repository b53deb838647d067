// Looking things up in rows that are in rising order.

/**
 * The last index whose key is no more than `value`, or -1.
 * @param {number} count
 * @param {(index: number) => number} key
 * @param {number} value
 * @returns {number}
 */
export function lastUpTo(count, key, value) {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (key(middle) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/**
 * The row that would have `value` in `column`, on a straight line between its neighbours.
 * @param {number[][]} rows
 * @param {number} column
 * @param {number} value
 * @returns {number[]}
 */
export function between(rows, column, value) {
  const index = lastUpTo(rows.length, (each) => rows[each][column], value);
  if (index < 0 || index === rows.length - 1) return rows[Math.max(index, 0)];
  const [from, to] = [rows[index], rows[index + 1]];
  const share = (value - from[column]) / (to[column] - from[column]);
  return from.map((number, each) => number + (to[each] - number) * share);
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 * @returns {number}
 */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}
