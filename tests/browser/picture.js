// Makes docs/report.png from the report: `just replay && npm run picture`.
import { execFileSync } from "node:child_process";
import { WEEKDAY, launch, visit } from "./support.js";

const FILE = "docs/report.png";
const browser = await launch();
await visit(browser, WEEKDAY, async (page) => {
  await page.addStyleTag({ content: "figcaption, .chart .tools { display: none } figure.playback { margin-bottom: .6rem } * { outline: 0 !important } .scroll { scrollbar-width: none }" });
  await page.locator("#meets + .table tr", { hasText: "UB-2 and BU-1" }).locator("a").click();
  await page.waitForFunction(() => document.querySelector(".clock").textContent.includes("PM"));
  await page.locator(".board .scroll").press("+");
  await page.mouse.move(0, 0);
  await page.evaluate(() => scrollTo(0, 0));
  const [top, foot] = await Promise.all([".playback", ".chart"].map((part) => page.locator(part).boundingBox()));
  const clip = { x: top.x - 20, y: top.y - 16, width: top.width + 40, height: foot.y + foot.height - top.y + 28 };
  await page.screenshot({ path: FILE, clip, fullPage: true, animations: "disabled" });
}, { viewport: { width: 1100, height: 900 } });
await browser.close();
// A palette makes the file a third of the size.
execFileSync("pngquant", ["--force", "--strip", "--nofs", "--output", FILE, "128", FILE]);
