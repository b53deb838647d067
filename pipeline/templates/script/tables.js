// Sorting and filtering the ledger.
import { all, linked, one } from "./dom.js";

const inOrder = new Intl.Collator("en", { numeric: true }).compare;

/**
 * Figures come first, by value, and then words.
 * @param {string} a
 * @param {string} b
 * @returns {number}
 */
function compareCells(a, b) {
  const [x, y] = [a, b].map((text) => (/^\d+:/.test(text) ? NaN : parseFloat(text.replace(/[$,]/g, ""))));
  return Number(isNaN(x)) - Number(isNaN(y)) || x - y || inOrder(a, b);
}

/**
 * Makes each heading a button that sorts up, then down, then puts the rows back.
 * @param {HTMLTableElement} table
 */
export function makeSortable(table) {
  const [body] = table.tBodies;
  const rows = [...body.rows];
  const headings = all(table, "thead th", HTMLTableCellElement);
  headings.forEach((heading, column) => {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    /** @param {HTMLTableRowElement} row */
    const text = (row) => row.cells[column].firstChild?.textContent?.trim() ?? "";
    button.addEventListener("click", () => {
      const order = heading.ariaSort ? (heading.ariaSort === "ascending" ? "descending" : null) : "ascending";
      for (const each of headings) each.ariaSort = each === heading ? order : null;
      const sign = order === "descending" ? -1 : 1;
      body.append(...(order ? [...rows].sort((a, b) => sign * compareCells(text(a), text(b))) : rows));
    });
  });
}

/**
 * @param {HTMLElement} filter
 * @param {HTMLTableElement} table
 */
export function makeFilter(filter, table) {
  const [verdict, words] = [one(filter, "select", HTMLSelectElement), one(filter, "input", HTMLInputElement)];
  const rows = [...table.tBodies[0].rows];
  const apply = () => {
    for (const row of rows) {
      const hasWords = (row.textContent ?? "").toLowerCase().includes(words.value.trim().toLowerCase());
      row.hidden = !hasWords || !["", row.dataset.verdict].includes(verdict.value);
    }
    one(filter, "output", HTMLOutputElement).value = `${rows.filter((row) => !row.hidden).length} of ${rows.length}`;
  };
  filter.addEventListener("input", apply);
  verdict.value = linked().get("verdict") ?? "";
  apply();
}
