// The track plan's playback.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { MERRIMACK, NASHUA, PHONE, WEEKDAY, goTo, launch, visit } from "./support.js";

const browser = await launch();
after(() => browser.close());

const clock = (page) => page.locator(".clock").innerText();
const box = (page, selector) => page.locator(selector).evaluate((each) => each.getBoundingClientRect().toJSON());
const body = (page, train) => box(page, `.strip [data-train="${train}"] .body`);
const states = (page, key) => page.$$eval(`[data-key="${key}"]`, (parts) => parts.map((part) => part.dataset.state));

for (const [screen, options] of [["a desk", {}], ["a phone", PHONE]]) {
  test(`at 4:37 PM, 332 and 313 are side by side at Merrimack, and in view on ${screen}`, () =>
    visit(browser, `${MERRIMACK}#t=4:37PM`, async (page) => {
      assert.equal(await clock(page), "4:37:00 PM");
      const running = await page.locator(".running-now").innerText();
      assert.match(running, /332 \d+ mph southward, mile 46\.\d\d, Merrimack siding/);
      assert.match(running, /313 \d+ mph northward, mile 4[67]\.\d\d, Merrimack main/);
      const [south, north, view] = [await body(page, "332"), await body(page, "313"), await box(page, ".strip")];
      const [siding, main] = await Promise.all(["siding", "main"].map((name) => box(page, `.rail:has(title:text-is("Merrimack ${name}"))`)));
      for (const [train, track] of [[south, siding], [north, main]]) {
        assert(Math.abs(train.top + train.bottom - track.top - track.bottom) < 2, "it is on its own track");
        assert(siding.left < train.left && train.right < siding.right, "it is between the switches");
        assert(view.left < train.left && train.right < view.right, "it is in view");
      }
      assert(Math.max(south.left - north.right, north.left - south.right) < south.width, "they are within a train's length");
    }, options));
}

test("the Merrimack claim links to the second at which the two trains are level", () =>
  visit(browser, `${NASHUA}/claims.html`, async (page) => {
    await page.locator("#merrimack-non-stop a.see").click();
    await page.locator(".strip [data-train]").first().waitFor();
    assert.match(await clock(page), /^4:3[67]:\d\d PM$/);
    assert(Math.abs((await body(page, "332")).left - (await body(page, "313")).right) < 20);
  }));

test("signals, switches, the control machine and the chart's cursor keep step", () =>
  visit(browser, `${MERRIMACK}#t=16:25`, async (page) => {
    const seen = async () => ({
      signal: await states(page, "lamps/RA026"),
      lamp: (await states(page, "lamp/green RA026")).map((state) => state === "lit"),
      points: (await states(page, "switch/Merrimack South")).map((state) => state === "reverse"),
      lever: (await states(page, "lever/switch Merrimack South")).map((state) => state === "reverse"),
    });
    assert.deepEqual(await seen(), { signal: ["red", "red", "red"], lamp: [false], points: [false], lever: [false] });
    await goTo(page, "t=16:37:15");
    assert.deepEqual(await seen(), { signal: ["green", "red", "red"], lamp: [true], points: [true], lever: [true] });
    await page.locator("#meets + .table a").click();
    await page.waitForFunction(() => !document.querySelector(".clock").textContent.includes("4:37:15"));
    const [cursor, meet] = [await box(page, ".cursor"), await box(page, ".field .meet")];
    assert(meet.left < cursor.left && cursor.right < meet.right);
  }));

test("a train that leaves the siding runs down the turnout, whose OS section shows occupied", () =>
  visit(browser, `${MERRIMACK}#t=16:37`, async (page) => {
    const section = '[data-key="section/Merrimack South OS"]';
    const isOccupied = async () => (await page.locator(section).first().getAttribute("data-state")) === "occupied";
    assert(!(await isOccupied()));
    for (let presses = 0; presses < 60 && !(await isOccupied()); presses++) await page.keyboard.press("ArrowRight");
    assert(await isOccupied());
    assert((await body(page, "332")).height > 5, "it is on the slant");
  }));

test("a train is drawn at its true length", () =>
  visit(browser, `${WEEKDAY}#t=1:45`, async (page) => {
    const miles = await page.evaluate(() => {
      const [line, train] = [".window + path", ".trains .body"].map((part) => document.querySelector(`.overview ${part}`));
      return (train.getBBox().width / line.ownerSVGElement.viewBox.baseVal.width) * (74.4 - 37.9);
    });
    assert(Math.abs(miles * 5280 - 3150) < 30, `CW-2 is 3,150 ft long, not ${miles * 5280}`);
  }));

test("the gates are down and the flashers on while a train is on the road", () =>
  visit(browser, "bm-ipswich/replays/as-built-weekday.html#t=5:15", async (page) => {
    const seen = () => page.evaluate(() => ["gates", "flashers"].map((kind) => document.querySelector(`[data-key="${kind}/Main Street"]`).dataset.state));
    assert.notEqual((await seen())[0], "down");
    const [, time] = /(\d+:\d+(?::\d+)? [AP]M)/.exec(await page.locator("#roads + figure circle title").first().textContent());
    await goTo(page, `t=${time}`);
    assert.deepEqual(await seen(), ["down", "on"]);
  }));

test("the keyboard alone reaches the playback, scrubs, plays and pauses, and the address names the moment", () =>
  visit(browser, MERRIMACK, async (page) => {
    const isOnSlider = () => page.evaluate(() => document.activeElement.matches(".scrub"));
    for (let presses = 0; presses < 30 && !(await isOnSlider()); presses++) await page.keyboard.press("Tab");
    const time = async () => Number(await page.locator(".scrub").inputValue());
    const start = await time();
    for (const key of ["PageUp", "ArrowRight", "Shift+ArrowLeft"]) await page.keyboard.press(key);
    assert.equal(await time(), start + 609);
    await page.keyboard.press("Space");
    await page.waitForFunction((from) => document.querySelector(".scrub").valueAsNumber > from, start + 620);
    await page.keyboard.press("Space");
    const paused = await clock(page);
    await page.reload();
    assert.deepEqual([await clock(page), await page.locator(".play").innerText()], [paused, "Play"]);
  }));

test("a link to a time after midnight finds it, and a faulty link does no harm", () =>
  visit(browser, `${WEEKDAY}#t=0:25`, async (page) => {
    assert.match(await page.locator(".running-now").innerText(), /JB-490.*329/s);
    await goTo(page, "t=soon&mile=far&train=none");
    assert.equal(await clock(page), "12:25:00 AM, day +1");
  }));
