// Opens a report in headless Chromium, hovers over each chart, and prints what it saw as JSON.
// Arguments: the browser, the page, and a folder for a screenshot of each section.
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const [executablePath, file, folder] = process.argv.slice(2);
const browser = await chromium.launch({
  executablePath,
  chromiumSandbox: process.getuid() !== 0,
  args: ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
});
try {
  const page = await browser.newPage({ viewport: { width: 1000, height: 900 }, offline: true, timezoneId: "Pacific/Pago_Pago" });
  const seen = { errors: [], requests: [], sections: [] };
  page.on("pageerror", (error) => seen.errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && seen.errors.push(message.text()));
  page.on("request", (request) => seen.requests.push(request.url()));
  await page.goto(pathToFileURL(file).href);

  for (const [place, section] of (await page.locator("section").all()).entries()) {
    await section.screenshot({ path: `${folder}/section-${place}.png` });
    const charts = [];
    for (const figure of await section.locator("figure").all()) {
      const before = await figure.innerText();
      await figure.locator(".u-over").hover();
      await page.evaluate(() => new Promise(requestAnimationFrame));
      const colouredPixels = await figure.locator("canvas").evaluate((canvas) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return data.filter((red, i) => i % 4 === 0 && Math.abs(red - data[i + 2]) > 40).length;
      });
      charts.push({ title: await figure.locator("figcaption").textContent(), before, hovered: await figure.innerText(), colouredPixels });
    }
    seen.sections.push({ title: await section.locator("h2").textContent(), text: await section.textContent(), charts });
  }
  seen.scripts = await page.locator("script").count();
  await page.setViewportSize({ width: 800, height: 900 });
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  seen.tooWideAt800 = await page
    .locator("section, .table")
    .evaluateAll((parts) => parts.filter((part) => part.scrollWidth > part.clientWidth).map((part) => part.textContent.slice(0, 80)));
  console.log(JSON.stringify(seen));
} finally {
  await browser.close();
}
