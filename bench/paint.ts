import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Browser, chromium } from 'playwright-core';
import { median, time } from './measure.ts';

/** The times are in milliseconds. */
export interface Visit {
  firstPaint: number;
  largestPaint: number;
  /** Of the page and all that it loaded, as they were sent. */
  bytes: number;
  requests: number;
}

const PHONE = { width: 412, height: 823 };
/** 150 ms and 1.6 Mbit/s. */
const SLOW_CONNECTION = { offline: false, latency: 150, downloadThroughput: 200_000, uploadThroughput: 90_000 };
const VISITS = 5;
const READ_PAINTS = `new Promise((resolve) => new PerformanceObserver((list) => resolve([
  performance.getEntriesByName('first-contentful-paint')[0].startTime, list.getEntries().at(-1).startTime,
])).observe({ type: 'largest-contentful-paint', buffered: true }))`;

/** Opens each URL in turn as a new visitor on a slow phone, and gives the medians. */
export async function firstVisits(urls: string[]): Promise<Visit[]> {
  // The page cache has another port than WordPress, whose fonts and modules its pages must still load.
  const browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-web-security'] });
  try {
    const visits = urls.map((): Visit[] => []);
    for (let round = 0; round < VISITS; round += 1) {
      for (const [at, url] of urls.entries()) visits[at]?.push(await visit(browser, url));
    }
    return visits.map((all) => {
      const middle = (figure: keyof Visit) => median(all.map((one) => one[figure]));
      return {
        firstPaint: middle('firstPaint'),
        largestPaint: middle('largestPaint'),
        bytes: middle('bytes'),
        requests: middle('requests'),
      };
    });
  } finally {
    await browser.close();
  }
}

async function visit(browser: Browser, url: string): Promise<Visit> {
  // Chromium's latency is a minimum, which hides the server's own time. On a real network the two add up.
  const hidden = Math.min(await time(url), SLOW_CONNECTION.latency);
  const context = await browser.newContext({ viewport: PHONE });
  const page = await context.newPage();
  const devTools = await context.newCDPSession(page);
  const sizes: number[] = [];
  devTools.on('Network.loadingFinished', ({ encodedDataLength }) => sizes.push(encodedDataLength));
  await devTools.send('Network.enable');
  await devTools.send('Network.emulateNetworkConditions', SLOW_CONNECTION);
  await page.goto(url, { waitUntil: 'load' });
  await sleep(300);
  const [first, largest] = await page.evaluate<[number, number]>(READ_PAINTS);
  await context.close();
  const bytes = sizes.reduce((sum, size) => sum + size, 0);
  return { firstPaint: first + hidden, largestPaint: largest + hidden, bytes, requests: sizes.length };
}

function findChromium(): string {
  try {
    return process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  } catch (cause) {
    throw new Error('Chromium is missing. Install it, or set CHROMIUM to its path.', { cause });
  }
}
