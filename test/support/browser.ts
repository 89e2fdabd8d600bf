import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { program } from './processes.js';

export const executablePath =
  process.env.CHROMIUM ?? program('chromium', 'chromium-browser', 'google-chrome');

export const figure = (value, digits = 2) =>
  value.toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits });

/** Gives the function that opens a page. A test fails if its page complains, or asks anything of another address. */
export function useBrowser() {
  let browser;
  let page;
  let problems;
  beforeAll(
    async () =>
      (browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] })),
  );
  afterAll(() => browser.close());
  afterEach(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  return async (target, width = 1280) => {
    const url = target.startsWith('http') ? target : pathToFileURL(target).href;
    page = await browser.newPage({ viewport: { width, height: 900 } });
    problems = [];
    page.on(
      'console',
      (message) => ['error', 'warning'].includes(message.type()) && problems.push(message.text()),
    );
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('request', (request) => request.url().startsWith(url) || problems.push(request.url()));
    await page.goto(url);
    return page;
  };
}
