// Times, which are seconds after the midnight that begins the replay's day.

export const DAY = 86400;

/**
 * @param {number} time
 * @returns {string} Minutes and seconds, as `:37:00`.
 */
function pastTheHour(time) {
  return [Math.floor(time / 60) % 60, time % 60].map((part) => `:${String(part).padStart(2, "0")}`).join("");
}

/**
 * @param {number} time
 * @returns {string} `4:37:00 PM`.
 */
export function clockText(time) {
  const second = ((Math.floor(time) % DAY) + DAY) % DAY;
  const hour = Math.floor(second / 3600);
  return `${((hour + 11) % 12) + 1}${pastTheHour(second)} ${hour < 12 ? "AM" : "PM"}`;
}

/**
 * @param {number} time
 * @returns {string} `4:37:00 PM`, or on the day before `4:37:00 PM, day −1`.
 */
export function datedText(time) {
  const day = Math.floor(time / DAY);
  return day === 0 ? clockText(time) : `${clockText(time)}, day ${day < 0 ? "−" : "+"}${Math.abs(day)}`;
}

/**
 * @param {number} time
 * @returns {string} `16:37:00`, or `24:24:00` after midnight.
 */
export function linkText(time) {
  const second = Math.abs(Math.floor(time));
  return `${time < 0 ? "-" : ""}${Math.floor(second / 3600)}${pastTheHour(second)}`;
}

/**
 * Reads `16:37`, `24:24:00` or `4:37 PM`.
 * @param {string} text
 * @returns {number | undefined}
 */
export function readTime(text) {
  const parts = /^(-?)(\d+):([0-5]\d)(?::([0-5]\d))?\s*(?:([ap])m?)?$/i.exec(text.trim());
  if (!parts) return undefined;
  const [, sign, hours, minutes, seconds = "0", half] = parts;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  return (sign ? -1 : 1) * (hour * 3600 + Number(minutes) * 60 + Number(seconds));
}
