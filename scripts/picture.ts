// Makes the README's screenshot of a report. Set CHROMIUM if the browser is elsewhere.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { report, run } from '../dist/src/index.js';
import { inScratch } from './results/measure.js';

await inScratch(async (folder) => {
  const log = join(folder, 'run.jsonl');
  await run('changing-crowd', { log }).summary;
  const { out } = await report(log);
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  const page = await browser.newPage({ viewport: { width: 1200, height: 1075 } });
  await page.goto(pathToFileURL(out).href);
  await page.locator('#chart-prices-over-time .chart').hover();
  await page.screenshot({ path: 'docs/images/report.png' });
  await browser.close();
});
