// Every kind of page: on a desk, on a phone, on paper and without JavaScript.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { MERRIMACK, NASHUA, PHONE, REPORT, WEEKDAY, address, collisions, launch, visit } from "./support.js";

const browser = await launch();
after(() => browser.close());

const filesIn = (folder) => readdirSync(folder, { recursive: true });
const ALL = filesIn(REPORT).filter((file) => file.endsWith(".html"));
const KINDS = [
  ...ALL.filter((file) => !file.includes("replays")),
  MERRIMACK,
  WEEKDAY,
  "ble-main-line/replays/ore-season-day.html",
  "bm-ipswich/replays/as-built-weekday.html",
  "milw-automatic/replays/crossing-day.html",
];
const overflow = (page) => page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);

test("every page opens from disk with nothing in the console", () =>
  visit(browser, "index.html", async (page) => {
    assert(ALL.length > 90);
    for (const path of ALL) {
      await page.goto(address(path));
      assert.equal(await page.locator("html.alive").count(), 1, path);
    }
  }));

test("no kind of page overflows a phone sideways", () =>
  visit(browser, "index.html", async (page) => {
    for (const path of KINDS) {
      await page.goto(address(path));
      assert.equal(await overflow(page), 0, path);
    }
  }, PHONE));

test("on paper the controls go, and no chart, plan or table is wider than the sheet", () =>
  visit(browser, "index.html", async (page) => {
    await page.emulateMedia({ media: "print" });
    for (const path of KINDS) {
      await page.goto(address(path));
      assert.equal(await page.locator("button:visible:not(th *), select:visible, input:visible").count(), 0, path);
      const cut = await page.$$eval(".scroll:not(.strip)", (boxes) =>
        boxes.filter((box) => box.scrollWidth > box.clientWidth + 2).map((box) => box.firstElementChild.ariaLabel));
      assert.deepEqual(cut, [], path);
    }
  }, { viewport: { width: 688, height: 960 } }));

test("without JavaScript the charts, the plan and the tables are there, and no dead control is", () =>
  visit(browser, WEEKDAY, async (page) => {
    assert.equal(await page.locator(".field polyline.train:visible").count(), 26);
    for (const part of [".plan .signal", ".train-sheet", ".speeds .plot", "a[download]"]) {
      assert(await page.locator(part).first().isVisible(), part);
    }
    assert.equal(await page.locator("button:visible, select:visible, input:visible").count(), 0);
    await page.goto(address(`${NASHUA}/claims.html`));
    assert((await page.locator(".ledger tbody tr:visible").count()) > 100);
  }, { javaScriptEnabled: false }));

test("no two labels or signals of a track plan collide, on the 125-mile Bessemer either", () =>
  visit(browser, MERRIMACK, async (page) => {
    for (const path of KINDS.filter((file) => file.includes("replays"))) {
      await page.goto(address(path));
      assert.deepEqual(await collisions(page, ".strip :is(text:not(.tag), .signal .head)"), [], path);
    }
  }));

test("the report opens with its chart, and the timed meet is one click from its playback", () =>
  visit(browser, "index.html", async (page) => {
    const chart = await page.locator("figure.chart .board").first().boundingBox();
    assert(chart.y < page.viewportSize().height / 2);
    assert.equal(await page.locator(".timed tbody tr").count(), 4);
    await page.getByRole("link", { name: "Watch it played back" }).click();
    await page.waitForURL((url) => url.href.startsWith(`${address(MERRIMACK)}#t=16:3`));
  }));

test("the ledger sorts and filters from the keyboard", () =>
  visit(browser, `${NASHUA}/claims.html`, async (page) => {
    const verdicts = () => page.locator(".ledger tbody tr:visible .verdict").allTextContents();
    const unsorted = await verdicts();
    const heading = page.getByRole("button", { name: "Verdict" });
    for (const expected of [unsorted.toSorted(), unsorted.toSorted().reverse(), unsorted]) {
      await heading.press("Enter");
      assert.deepEqual(await verdicts(), expected);
    }
    await page.getByLabel("Find").pressSequentially("66.88");
    assert.deepEqual(new Set(await verdicts()), new Set(["source-conflict"]));
  }));

test("a station and a train named as markup stay text on every page", async () => {
  const desk = mkdtempSync(join(tmpdir(), "trainsheet-"));
  after(() => rmSync(desk, { recursive: true }));
  const [line, name] = [join(desk, "line"), "</script><script>console.log(1)</script>"];
  cpSync("datasets/bm-ipswich", line, { recursive: true });
  for (const file of filesIn(line).filter((each) => /\.(csv|toml)$/.test(each))) {
    const text = readFileSync(join(line, file), "utf8");
    writeFileSync(join(line, file), text.replaceAll("Rowley", "<script>").replace(",201,", `,${name},`));
  }
  const out = join(desk, "out");
  execFileSync(process.env.TRAINSHEET ?? "target/debug/trainsheet", ["replay", line, "--out", out]);
  await visit(browser, join(out, "index.html"), async (page) => {
    for (const path of ["index.html", "line/timetables.html", "line/replays/as-built-weekday.html"]) {
      await page.goto(address(join(out, path)));
      assert.match(await page.locator("main").innerText(), /<script>/i, path);
      assert.equal(await page.locator("script:not([type])").count(), 0, path);
    }
    await page.locator("select.choose").selectOption(name);
    assert((await page.locator(".running-now").innerText()).includes(name));
  });
});
