import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import nunjucks from 'nunjucks';
import { onTestFinished } from 'vitest';
import type { Data, ViewEnvironment } from '../../src/view/environment.ts';
import { ViewError } from '../../src/view/view-error.ts';
import { Views, type ViewsOptions } from '../../src/view/views.ts';

export type Files = Record<string, string | Uint8Array>;

/** Writes files to a folder that lasts as long as the test. */
export function folderOf(files: Files): string {
  const folder = mkdtempSync(join(tmpdir(), 'wp-node-views-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** A string stands for `page.njk` alone. */
export function viewsOf(files: Files | string, options?: Partial<ViewsOptions>): Views {
  return new Views({ paths: [folderOf(typeof files === 'string' ? { 'page.njk': files } : files)], ...options });
}

/** Renders `page.njk`. */
export function render(files: Files | string, data?: Data, host?: Partial<ViewEnvironment>): Promise<string> {
  return viewsOf(files).render('page', data, { shared: {}, ...host });
}

export function renderWithStock(folder: string, data: Data): string {
  return new nunjucks.Environment(new nunjucks.FileSystemLoader(folder), { autoescape: true }).render('page.njk', data);
}

export async function failureOf(rendering: Promise<string>): Promise<ViewError> {
  const outcome = await rendering.catch((error: unknown) => error);
  if (outcome instanceof ViewError) return outcome;
  throw new Error(`Expected a ViewError, got: ${outcome}`);
}

/** The same data, with each variable a promise and each function async. */
export function promised(data: Data): Data {
  const promise = (value: unknown) =>
    Promise.resolve(typeof value === 'function' ? async (...args: unknown[]) => value(...args) : value);
  return Object.fromEntries(Object.entries(data).map(([name, value]) => [name, promise(value)]));
}
