import { getRequestListener } from '@hono/node-server';
import axe from 'axe-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { STARTER_THEME } from '../src/app/load-theme.ts';
import { browserProgram, openTab } from './support/browser.ts';
import { useConnectedWordPress } from './support/connected.ts';
import { frontend, openFrontend } from './support/frontend.ts';
import { serveOnce } from './support/wordpress.ts';

const DESKTOP = { viewport: { width: 1280, height: 800 } };
const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };

const LONG_WORD = 'Llanfair'.repeat(20);
const WIDE_TABLE = `<table><tr>${'<td>Northwesterly</td>'.repeat(12)}<td><a href="/">Home</a></td></tr></table>`;
const AWKWARD_CONTENT = `<h2>${LONG_WORD}</h2><pre>${LONG_WORD}</pre>${WIDE_TABLE}
<figure class="wp-block-table">${WIDE_TABLE}</figure>
<div class="wp-caption alignleft" style="width: 1200px">Caption</div>
<div class="wp-block-group alignwide">Wide</div><div class="wp-block-group alignfull">Full</div>`;

const EVERY_RULE = { resultTypes: ['violations'], preload: false };
// The markup is the same at any size and in either scheme, so a second pass needs only the rules that styles affect.
const RULES_OF_STYLE = {
  ...EVERY_RULE,
  runOnly: ['color-contrast', 'link-in-text-block', 'scrollable-region-focusable', 'button-name'],
};

const PAGES = {
  blog: '/',
  archive: '/category/walks/',
  search: '/?s=map',
  'not found': '/nowhere/',
  'post with comments': '/how-to-read-contour-lines/',
  'post in parts': '/three-days-on-the-watershed/2/',
  'post of blocks': '/a-year-in-four-walks/',
  'protected post': '/where-the-bilberries-are/',
  'untitled post': '/awkward/',
  'wide page': '/panoramas/',
};

describe.skipIf(!browserProgram)('the starter theme in a browser', () => {
  const wordpress = useConnectedWordPress();
  let site: Awaited<ReturnType<typeof openFrontend>>;

  beforeAll(async () => {
    await wordpress.php(`wp_insert_post([
      'post_name' => 'awkward', 'post_status' => 'publish', 'post_content' => '${AWKWARD_CONTENT}',
    ]);`);
    site = await openFrontend(wordpress.url, STARTER_THEME);
  });
  afterAll(() => site?.close());

  async function visit(path, options, { app } = site) {
    const baseURL = await serveOnce(getRequestListener((request) => app.fetch(request)));
    const tab = await openTab({ baseURL, ...options });
    await tab.goto(path);
    return tab;
  }

  /** The text of what has the focus, if a visitor can see it. */
  const focusInSight = (tab) =>
    tab.evaluate(() => {
      const focused = document.activeElement;
      const { x, y, width, height } = focused.getBoundingClientRect();
      return document.elementFromPoint(x + width / 2, y + height / 2) === focused && focused.textContent;
    });

  async function tabTo(tab, text) {
    for (let presses = 0; presses < 20; presses++) {
      await tab.keyboard.press('Tab');
      const focused = await focusInSight(tab);
      expect(focused).toBeTruthy();
      if (focused === text) return;
    }
    throw new Error(`The Tab key never reached "${text}".`);
  }

  async function enter(tab, url) {
    await Promise.all([tab.waitForURL(url), tab.keyboard.press('Enter')]);
  }

  const overflow = (tab) =>
    tab.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);

  test('the keyboard reaches the third level of the menu, and can skip it, with no script', async () => {
    const tab = await visit('/about/', { ...DESKTOP, javaScriptEnabled: false });
    await tabTo(tab, 'Grid references');
    await enter(tab, '/guides/map-reading/grid-references/');
    expect(await tab.locator('.banner [aria-current=page]').textContent()).toBe('Grid references');

    await tab.goto('/');
    await tabTo(tab, 'Skip to content');
    await enter(tab, '/#main');
    await tab.keyboard.press('Tab');
    expect(await focusInSight(tab)).toBe('Start here: why we walk with paper maps');
  });

  test("a phone's menu opens, closes and leads on, with no script", async () => {
    const tab = await visit('/about/', { ...PHONE, javaScriptEnabled: false });
    const link = tab.getByRole('link', { name: 'Grid references' });
    await tabTo(tab, 'Menu');
    expect(await link.isVisible()).toBe(false);

    await tab.keyboard.press('Enter');
    await tabTo(tab, 'Grid references');
    await tab.keyboard.press('Escape');
    expect(await focusInSight(tab)).toBe('Menu');

    await tab.getByRole('button', { name: 'Menu' }).tap();
    await link.tap();
    await tab.waitForURL('/guides/map-reading/grid-references/');
  });

  test('a visitor pages through the blog, and searches', async () => {
    const tab = await visit('/', { ...DESKTOP, javaScriptEnabled: false });
    await tab.locator('.pagination .next').click();
    await tab.waitForURL('/page/2/');

    await tab.getByRole('searchbox').fill('"><b>zebra');
    await enter(tab, /zebra/);
    expect(await tab.locator('h1').textContent()).toBe('Results for “"><b>zebra”');
    expect(await tab.locator('.alert').textContent()).toContain('Nothing matches');

    const again = tab.getByRole('searchbox', { name: 'Search again' });
    expect(await again.inputValue()).toBe('"><b>zebra');
    await again.fill('bearing');
    await enter(tab, '/?s=bearing');
    await tab.getByRole('link', { name: 'Taking a bearing' }).click();
    await tab.waitForURL('/taking-a-bearing/');
  });

  test.each([
    ['a light desktop', { ...DESKTOP, colorScheme: 'light' }, EVERY_RULE],
    ['a dark phone', { ...PHONE, colorScheme: 'dark' }, RULES_OF_STYLE],
  ])('on %s, every kind of page passes axe and fits in both directions', async (_, options, rules) => {
    const tab = await visit('about:blank', options);
    await tab.addInitScript(axe.source);
    for (const [kind, path] of Object.entries(PAGES)) {
      expect((await tab.goto(path)).status(), kind).toBe(kind === 'not found' ? 404 : 200);
      const { violations } = await tab.evaluate((given) => window.axe.run(given), rules);
      const faults = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
      expect.soft(faults, kind).toEqual([]);

      expect.soft(await overflow(tab), kind).toBe(0);
      await tab.evaluate("document.dir = 'rtl'");
      expect.soft(await overflow(tab), `${kind}, right to left`).toBe(0);
    }
  });

  test('without the plugin, the pages are the menu and blocks keep their shape', async () => {
    await wordpress.php("deactivate_plugins('wp-node/wp-node.php');");
    const tab = await visit('/awkward/', DESKTOP, await frontend(wordpress.url, STARTER_THEME));
    expect(await tab.locator('.alignfull').boundingBox()).toMatchObject({ x: 0, width: 1280 });
    await tabTo(tab, 'Grid references');
    expect(await tab.locator(':focus').evaluate((link) => link.parentElement.className)).toContain('page_item');

    await tab.goto('/a-year-in-four-walks/');
    const tops = await tab.locator('.wp-block-column').evaluateAll((all) => all.map((column) => column.offsetTop));
    expect(tops).toEqual([tops[0], tops[0]]);
  });
});
