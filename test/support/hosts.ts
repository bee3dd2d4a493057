import { beforeEach, expect, onTestFinished, vi } from 'vitest';
import { frontend, SECRET } from './frontend.ts';
import { proxyTo, useWordPress } from './wordpress.ts';

const THEME = {
  'views/index.njk': '{{ get_the_title() }}|{{ get_permalink() }}',
  'views/single.njk': '{{ get_the_title() }}|{{ get_the_author() }}',
  'views/home.njk': '{{ get_posts({ numberposts: -1, fields: "ids" }) | length }}|{{ next_posts_link("older") }}',
};
export const ABOUT = 'About|/about/';
export const WITH_PLUGIN = { secret: SECRET };
export const SOURCES = [
  ['stock WordPress', {}],
  ['the plugin', WITH_PLUGIN],
];

export const open = (url, settings) => frontend(url, THEME, { secret: undefined, logLevel: 'warn', ...settings });

export const named = (home, siteurl = home) =>
  `add_filter('option_home', fn () => '${home}', 99); add_filter('option_siteurl', fn () => '${siteurl}', 99);`;

/** A WordPress for the calling file, with ways to put it on an unusual host. `log` has the running test's warnings. */
export function useUnusualHost() {
  const wordpress = useWordPress({ plugins: { 'wp-node': 'plugin' }, constants: { WP_NODE_SECRET: SECRET } });
  const log: string[] = [];

  beforeEach(() => {
    log.length = 0;
    const spy = vi.spyOn(process.stderr, 'write').mockImplementation((line) => log.push(JSON.parse(line).msg) > 0);
    return () => spy.mockRestore();
  });

  /** Runs PHP in each of WordPress's requests, for the length of the test. */
  async function install(code, before = '') {
    const file = 'wp-content/mu-plugins/host.php';
    await wordpress.writeFile(file, `${before}<?php ${code}`);
    onTestFinished(() => wordpress.writeFile(file, '<?php'));
  }

  /** A web server in front of WordPress, whose address WordPress takes for its own. */
  async function host(intercept, code = '') {
    const proxy = await proxyTo(wordpress.url, intercept);
    await install(`${named(proxy.url)} $_SERVER['HTTP_HOST'] = '${new URL(proxy.url).host}'; ${code}`);
    return proxy;
  }

  async function expectServed(site, warning) {
    expect(await site.text('/about/')).toBe(ABOUT);
    expect((await site.get('/nothing-here/')).status).toBe(404);
    expect(log).toEqual([expect.stringMatching(warning)]);
  }

  return { wordpress, log, install, host, expectServed };
}
