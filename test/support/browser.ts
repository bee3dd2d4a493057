import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { findProgram } from './programs.ts';

export const browserProgram = process.env.CHROMIUM ?? findProgram('chromium');

/** A tab in a new profile, which can reach this machine alone. */
export async function openTab(options = {}) {
  const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
  const browser = await chromium.launch({ executablePath: browserProgram, args });
  onTestFinished(() => browser.close());
  const context = await browser.newContext(options);
  await context.route(
    ({ hostname }) => !['127.0.0.1', 'localhost'].includes(hostname),
    (route) => route.abort(),
  );
  context.setDefaultTimeout(60_000);
  return context.newPage();
}
