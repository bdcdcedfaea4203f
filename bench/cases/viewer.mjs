// The page in headless Chromium: how soon it shows a master, whether it keeps up, and its memory.
import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { launchBrowser, startView } from "../../scripts/drive-viewer.mjs";
import { master } from "../renders.mjs";
import { against, printTable } from "../timing.mjs";

const SAMPLE_MILLISECONDS = 500;

/** The private memory of the page's process, which holds its worker and its audio thread too. Linux only. */
async function pageMegabytes(devTools) {
  const { processInfo } = await devTools.send("SystemInfo.getProcessInfo");
  const statuses = processInfo
    .filter(({ type }) => type === "renderer")
    .map(({ id }) => readFileSync(`/proc/${id}/status`, "utf8"));
  return Math.max(...statuses.map((status) => Number(/RssAnon:\s+(\d+)/.exec(status)[1]) / 1000));
}

/** Plays the whole master on headphones, with the page in view. */
async function play(path) {
  const browser = await launchBrowser();
  let view;
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    const devTools = await browser.newBrowserCDPSession();
    const start = performance.now();
    view = await startView([path]);
    await page.goto(view.url);
    await page.waitForFunction(() => /\d/.test(document.querySelector(".lane dd")?.textContent));
    const shown = (performance.now() - start) / 1000;
    await page.keyboard.press("Space");
    const hasEnded = ({ value, max }) => value === max;
    let megabytes = 0;
    while (!(await page.$eval(".timeline input", hasEnded))) {
      if (await page.locator(".refused").count()) throw new Error(await page.locator(".refused").textContent());
      megabytes = Math.max(megabytes, await pageMegabytes(devTools));
      await setTimeout(SAMPLE_MILLISECONDS);
    }
    return { shown, megabytes, underruns: Number.parseInt(await page.locator(".underruns").textContent(), 10) || 0 };
  } finally {
    await browser.close();
    await view?.stop();
  }
}

export default async function () {
  const [short, long] = [await play(await master("cinema", 15)), await play(await master("cinema", 60))];
  printTable(
    "periphon view, from the command to the first picture, and then playing binaurally to the end",
    ["Cinema", "Shown after, s", "Underruns", "Peak MB", "Of the shorter"],
    [
      ["15 s", short.shown.toFixed(2), short.underruns, short.megabytes.toFixed(0), ""],
      [
        "60 s",
        against(long.shown, 3),
        against(long.underruns, 0, 0),
        long.megabytes.toFixed(0),
        against(long.megabytes / short.megabytes, 1.25),
      ],
    ],
  );
}
