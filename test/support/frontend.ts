import { onTestFinished } from 'vitest';
import { createApp } from '../../src/index.ts';
import { writeFolder } from './theme.ts';

export const SECRET = 'a-secret-for-tests';

/** An app that is called without a port. `theme` is a folder, or the files for one. The caller closes it. */
export async function openFrontend(url, theme, settings = {}) {
  const folder = typeof theme === 'object' ? writeFolder(theme) : theme;
  // Most tests count renders, and so want none in the background.
  const usual = { secret: SECRET, ttl: 3600, rewarm: 0, renderTimeout: 100, logLevel: 'silent' };
  const app = await createApp({ url, theme: folder, ...usual, ...settings });
  const fetch = (path, init) => app.fetch(new Request(`http://frontend.test${path}`, init));
  const authorization = `Bearer ${SECRET}`;
  return {
    app,
    fetch,
    close: () => app.close(),
    async get(path, headers = {}) {
      const response = await fetch(path, { headers });
      const hit = response.headers.get('cache-status')?.includes('hit');
      return { status: response.status, headers: response.headers, text: await response.text(), hit };
    },
    async text(path, headers) {
      return (await this.get(path, headers)).text.trim();
    },
    purge: (body) =>
      fetch('/_wp-node/purge', { method: 'POST', headers: { authorization }, body: JSON.stringify(body) }),
    async metric(name) {
      const text = await (await fetch('/_wp-node/metrics', { headers: { authorization } })).text();
      return Number(new RegExp(`^wp_node_${name} (.+)$`, 'm').exec(text)[1]);
    },
  };
}

/** The same, for the length of the running test. */
export async function frontend(url, theme, settings) {
  const opened = await openFrontend(url, theme, settings);
  onTestFinished(opened.close);
  return opened;
}
