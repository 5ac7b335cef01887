// Opens reports from disk in headless Chromium, offline.
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { which } from 'zx/core';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export async function startBrowser() {
  const browser = await chromium.launch({ executablePath: await which('chromium'), args: QUIET });
  const context = await browser.newContext({ offline: true, viewport: { width: 1400, height: 1000 } });

  /** Gives the page once every figure is drawn, and a list that gathers its errors, dialogs and requests. */
  async function open(path) {
    const url = pathToFileURL(path).href;
    const page = await context.newPage();
    const problems = [];
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('dialog', (dialog) => problems.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
    page.on(
      'request',
      (request) => request.url() !== url && !/^(blob|data):/.test(request.url()) && problems.push(request.url()),
    );
    await page.goto(url);
    await page.locator('figure:last-of-type[data-drawn]').last().waitFor();
    await page.locator('figure:not([data-drawn])').first().waitFor({ state: 'detached' });
    return { page, problems };
  }
  return { open, close: () => browser.close() };
}
