import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import * as tags from '../../src/facade/tags/index.ts';
import { frontend, openFrontend } from '../support/frontend.ts';
import { useWordPress } from '../support/wordpress.ts';
import * as calls from './calls/index.ts';
import {
  type Comparison,
  compareSite,
  configure,
  credentials,
  type Ids,
  NODE_THEME,
  prepareSite,
  runFixture,
  wp,
} from './support/index.ts';

const wordpress = useWordPress();
let id: Ids;

beforeAll(async () => {
  id = await prepareSite(wordpress);
  await runFixture(wordpress, 'long-lists.php');
});

describe('tags answer as they do in PHP', () => {
  let site: Awaited<ReturnType<typeof openFrontend>>;
  const differences = (comparison: Comparison) => compareSite(wordpress, site, comparison);

  beforeAll(async () => {
    await configure(wordpress, {
      show_on_front: 'page',
      page_on_front: id.post.home,
      page_for_posts: id.post.journal,
      posts_per_page: 4,
      timezone_string: 'Europe/Berlin',
      wp_attachment_pages_enabled: 1,
      blogdescription: 'Walks & "maps" -- mostly',
      date_format: 'jS F Y',
      site_icon: id.post['dawn-ridges'],
      site_logo: id.post['blue-hour'],
    });
    // Hundreds of calls are made at once, and this WordPress answers one request at a time.
    site = await openFrontend(wordpress.url, NODE_THEME, { ...(await credentials(wordpress)), timeout: 60 });
  });
  afterAll(() => site.close());

  test('about the page being shown', async () => {
    const urls = [
      '/',
      '/journal/',
      '/journal/page/3/',
      '/how-to-read-contour-lines/',
      '/three-days-on-the-watershed/2/',
      '/guides/map-reading/checklist/',
      '/panoramas/',
      '/trail/raven-edge/',
      '/trails/page/2/',
      '/how-to-read-contour-lines/sea-mist/',
      '/category/walks/hills/',
      '/tag/weather/',
      '/author/field-desk/',
      { path: '/region/uplands/high-moor/', needsPlugin: ['the_archive_title'] },
      '/2024/05/',
      '/page/2/?s=the',
      '/?s=%22paper+map%22+tells',
      { path: '/nothing/here/', except: ['get_query_var'] },
    ];
    expect(await differences({ urls, calls: calls.pageCalls(id) })).toEqual([]);
  });

  test('about the current post', async () => {
    const urls = [
      '/',
      '/journal/',
      '/2023/page/2/',
      '/2023/',
      '/2024/03/',
      '/2024/06/',
      '/2025/07/',
      '/classic/',
      '/untitled/',
      '/how-to-read-contour-lines/',
      '/three-days-on-the-watershed/2/',
      '/a-long-one/',
      '/overheard-at-the-summit/',
      '/guides/map-reading/checklist/',
      '/panoramas/',
      '/trail/raven-edge/',
      { path: '/summed-up-by-its-opening/', needsPlugin: ['has_excerpt'] },
      // Later releases reworded the password form, and gave attachments a canonical address.
      { path: '/where-the-bilberries-are/', except: ['the_content'] },
      { path: '/how-to-read-contour-lines/sea-mist/', except: ['wp_get_canonical_url'] },
    ];
    expect(await differences({ urls, calls: [], loop: calls.loopCalls(id) })).toEqual([]);
  });

  test('about its neighbours', async () => {
    const urls = ['/how-to-read-contour-lines/', '/a-long-one/', '/2022/', '/trail/raven-edge/'];
    expect(await differences({ urls, calls: [], loop: calls.adjacentCalls(id) })).toEqual([]);
  });

  test.for([
    ['posts and pages', calls.postCalls],
    ['terms', calls.termCalls],
    ['the site, its files, authors, comments and menus', calls.siteCalls],
  ] as const)('about %s', async ([, callsFor]) => {
    expect(await differences({ urls: ['/about/'], calls: callsFor(id) })).toEqual([]);
  });

  test('about given texts and dates', async () => {
    expect(await differences({ urls: ['/about/'], calls: [...calls.textCalls, ...calls.dateCalls] })).toEqual([]);
  });
});

test.for([{ timezone_string: 'Pacific/Auckland' }, { timezone_string: 'America/New_York' }, { gmt_offset: -3.5 }, {}])(
  'dates are those of PHP with %o',
  async (zone) => {
    await configure(wordpress, zone);
    const site = await frontend(wordpress.url, NODE_THEME);
    expect(await compareSite(wordpress, site, { urls: ['/about/'], calls: calls.dateCalls })).toEqual([]);
  },
);

test('a comparison reports an answer that differs', async () => {
  const site = await frontend(wordpress.url, NODE_THEME);
  await wordpress.php(`update_option('blogname', 'Renamed behind the cache');`);
  expect(await compareSite(wordpress, site, { urls: ['/about/'], calls: [wp.get_bloginfo()] })).toEqual([
    { url: '/about/', about: 'get_bloginfo()', php: 'Renamed behind the cache', node: 'Contour' },
  ]);
});

test('every tag is compared here, or called in another test', () => {
  const compared = Object.values(calls).flatMap((list) => (Array.isArray(list) ? list : list(id)));
  const names = compared.filter((call) => !call.needsPlugin).map((call) => call.tag);
  const folder = join(import.meta.dirname, '..');
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.test.ts'));
  const direct = files.map((file) => readFileSync(join(folder, file), 'utf8')).join('');
  const isCalled = (name) =>
    new RegExp(`(wp\\.|^ +(?:\\.\\.\\..*)?['\`]|\\{[{%]-? [^}]*?\\b)${name}\\(`, 'm').test(direct);
  const untested = Object.keys(tags).filter((name) => !names.includes(name) && !isCalled(name));
  expect(untested).toEqual([]);
});
