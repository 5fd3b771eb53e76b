// The coverage page in a real browser. .ci/browser-test writes the page and runs this.
"use strict";

const assert = require("node:assert/strict");
const { after, test } = require("node:test");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

const url = pathToFileURL(`${process.env.RESULTS}/coverage.html`).href;
const { summary, findings } = require(`${process.env.RESULTS}/check.json`);
const gaps = findings.filter((it) => it.rule === "undocumented-message").map((it) => it.subject);

const browser = chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ["--disable-background-networking", "--disable-component-update", "--disable-sync"],
});
after(async () => (await browser).close());

/** A test that also fails if the page logs an error or asks for anything but itself. */
function pageTest(name, options, steps) {
  test(name, async () => {
    const page = await (await browser).newPage(options);
    const faults = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
    await page.goto(url);
    await steps(page, () => page.locator(".item:visible .message").allTextContents());
    assert.deepEqual(faults, []);
  });
}

pageTest("the totals are those of check", {}, async (page) => {
  const totals = await page.$$eval("[data-total]", (figures) =>
    figures.map((figure) => [figure.dataset.total, Number(figure.textContent)]));
  assert.deepEqual(Object.fromEntries(totals), summary);
  for (const status of ["documented", "covered", "excepted", "undocumented", "skipped", "dynamic"]) {
    assert.equal(await page.locator(`.item.${status}`).count(), summary[status], status);
  }
});

pageTest("a bar shows the documented share", {}, async (page) => {
  const width = async (selector) => (await page.locator(selector).boundingBox()).width;
  const share = (await width(".totals .bar .documented")) / (await width(".totals .bar"));
  assert.ok(Math.abs(share - summary.documented / summary.messages) < 0.03, `${share}`);
});

pageTest("search narrows the list, by keyboard", {}, async (page, shown) => {
  const all = await shown();
  await page.keyboard.press("/");
  await page.keyboard.type(gaps[0].toUpperCase());
  const found = await shown();
  assert.ok(found.includes(gaps[0]) && found.length < all.length);

  await page.fill("#search", "no message says this");
  assert.deepEqual(await shown(), []);
  assert.ok(await page.isVisible("#nothing"));
  await page.fill("#search", "");
  assert.deepEqual(await shown(), all);
});

pageTest("a pasted line finds its message", {}, async (page, shown) => {
  const message = (await shown()).find((text) => /^[^%]{10,}%s[^%]*$/.test(text));
  await page.fill("#search", `${message.replace("%s", "xyzzy")} at script line 3.`);
  assert.ok((await shown()).includes(message));
});

pageTest("a filter shows one status, or one file", {}, async (page, shown) => {
  await page.check("input[value=undocumented]");
  assert.deepEqual((await shown()).sort(), gaps.toSorted());

  await page.click(".tile.documented");
  assert.equal((await shown()).length, summary.documented);

  const file = page.locator("[data-group^=File]").first();
  await file.click();
  const narrowed = await shown();
  const name = await file.textContent();
  for (const calls of await page.locator(".item:visible .body").allTextContents()) {
    assert.ok(calls.includes(`${name}:`));
  }
  await page.click("#group");
  assert.ok(narrowed.length > 0 && (await shown()).length > narrowed.length);
});

pageTest("an anchor opens its message, even one that is filtered out", {}, async (page) => {
  const item = page.locator(".item.documented").last();
  const anchor = await item.locator(".permalink").getAttribute("href");
  const assertShown = async () => {
    await item.locator(".entry").first().waitFor();
    const { y } = await item.boundingBox();
    const controls = await page.locator("#controls").boundingBox();
    assert.ok(y >= controls.y + controls.height && y < page.viewportSize().height);
  };
  await page.check("input[value=undocumented]");
  await page.goto(url + anchor);
  await assertShown();
  await page.goto("about:blank");
  await page.goto(url + anchor);
  await assertShown();
});

const phone = { viewport: { width: 360, height: 740 }, colorScheme: "dark" };
pageTest("it fits a phone", phone, async (page) => {
  await page.$$eval("details", (all) => all.forEach((details) => (details.open = true)));
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});

pageTest("it reads without JavaScript", { javaScriptEnabled: false }, async (page) => {
  assert.ok(await page.isHidden("#controls"));
  const item = page.locator(".item.documented").first();
  await item.locator("summary").first().press("Enter");
  assert.ok(await item.locator(".entry").first().isVisible());
  assert.ok(await item.locator("mark").first().isVisible());
});
