import { describe, expect, test } from 'vitest';
import { Cache } from '../src/cache/index.ts';
import { listSitemapPaths } from '../src/cli/warm/sitemap.ts';
import { toPlainText } from '../src/html/text.ts';
import { PageCache } from '../src/http/pages/page-cache.ts';
import { comparePosts } from '../src/records/compare-posts.ts';
import { inferPermalinkStructure } from '../src/records/permalinks.ts';
import { fetchAllPages } from '../src/rest/pagination.ts';
import { fixCurrentPageLinks } from '../src/sources/stock/records/current-page-links.ts';
import { fetchMenuItems } from '../src/sources/stock/records/menus.ts';
import {
  commentAnswered,
  cost,
  expectLinear,
  FLOOR_MILLISECONDS,
  links,
  post,
  site,
  tagsWith,
  toText,
} from './support/linear-time.ts';
import { serveOnce } from './support/wordpress.ts';

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at + 1));
const chain = (record) => (count) => times(count, (id) => ({ ...record, id, parent: id - 1 }));
const pairs = (record) => (count) => times(count, (id) => ({ ...record, id, parent: id % 2 ? 0 : id - 1 }));
const parameters = (count) => times(count, (id) => `query-${id}-page=1`).join('&');

const COMMENT = { post: post.id, type: 'comment', user: 0, author: 'A', avatar: '', content: '', date: post.date };
const TERM = { taxonomy: 'category', slug: 'a', name: 'A', link: '/a/', description: '', count: 1 };
const ITEM = { title: 'A', url: '/a/', type: 'post_type', object: 'post', objectId: post.id, classes: [] };
const REST_ITEM = { title: {}, type: 'post_type', object: 'gone', classes: [], xfn: [] };
const PAGE = { id: 0, type: 'page', title: 'A', link: '/a/', slug: 'a', date: post.date, content: '', terms: {} };

const withComments = (all, options) => tagsWith({ source: { comments: async () => all }, options });
const withTerms = (all) => tagsWith({ source: { terms: async () => all } });
const withPages = (posts) => tagsWith({ source: { posts: async () => ({ posts, total: posts.length }) } });

/** What reads many things, how to make that many, and how many are enough to tell. */
const LISTS = {
  'replies to replies': [(all) => withComments(all).wp_list_comments(), chain(COMMENT), 5000],
  'links to paged comments': [
    async (all) => {
      const wp = withComments(all, { page_comments: 1 });
      for (const comment of await wp.get_approved_comments(post.id)) await wp.get_comment_link(comment);
    },
    pairs(COMMENT),
    2000,
  ],
  'a link to the last of many replies': [
    (all) => withComments(all, { page_comments: 1 }).get_comment_link({ comment_ID: 0, comment_post_ID: post.id }),
    chain(COMMENT),
    20_000,
  ],
  'pages within pages': [(all) => withPages(all).wp_list_pages(), chain(PAGE), 10_000],
  'pages left out': [(all) => withPages(all).get_pages({ exclude_tree: 1 }), chain(PAGE), 20_000],
  'terms within terms': [(all) => withTerms(all).get_term_children(1, 'category'), chain(TERM), 10_000],
  'terms left out': [(all) => withTerms(all).get_categories({ exclude_tree: 1 }), chain(TERM), 20_000],
  'a menu': [
    (items) => {
      const menus = async () => [{ id: 1, slug: 'a', name: 'A', locations: [] }];
      return tagsWith({ source: { menus, menuItems: async () => ({ items, hidden: [] }) } }).wp_nav_menu();
    },
    pairs(ITEM),
    10_000,
  ],
  'a menu from REST': [
    (data) => fetchMenuItems({ client: { get: async () => ({ data, total: 1 }) }, site, links }, { id: 1 }),
    (count) => times(count, (id) => ({ ...REST_ITEM, id, object_id: id })),
    30_000,
  ],
  'posts in a given order': [
    (ids) => {
      const query = { ids };
      const posts = ids.map((id) => ({ id: ((id * 7919) % ids.length) + 1 }));
      posts.sort((one, other) => comparePosts(one, other, [['include', 'asc']], query));
    },
    (count) => times(count, (id) => id),
    10_000,
  ],
  'parameters in links to other pages': [
    (search) => tagsWith({ search: `?${search}`, query: { pages: 3 } }).paginate_links(),
    parameters,
    3000,
  ],
  'parameters in a block’s link': [
    (search) => fixCurrentPageLinks(`<a href="?_locale=site&${search}">`, 'http://wp.test/a/'),
    parameters,
    10_000,
  ],
  'fields of a comment': [
    (fields) => commentAnswered('', fields),
    (count) => times(count, (id) => [`field[${id}]`, 'a']),
    20_000,
  ],
  'numbers in a slug that are also in its date': [
    (slug) => inferPermalinkStructure([{ id: 1, slug, date: '2001-01-01 01:01:01', path: `/${slug}/` }]),
    (count) => times(count, () => '01').join('-'),
    10,
  ],
};

describe('ten times as many cost about ten times as much', () => {
  test.each(Object.entries(LISTS))('%s', (_, [read, make, count]) => expectLinear(read, make, count));

  test('elements in a sitemap', async () => {
    const server = await serveOnce(({ url }, response) => {
      response.end(`<urlset><url><loc>/a/</loc></url>${toText([['<b>'], ['</i>']], Number(url.slice(1)))}`);
    });
    await expectLinear(
      (path) => listSitemapPaths(server, path),
      (size) => `/${size}`,
      100_000,
    );
  });
});

describe('a large number costs no more than its digits', () => {
  test('of pages', async () => {
    const wp = tagsWith({ query: { pages: 2e8, vars: { paged: '1000' } } });
    const numbers = () => toPlainText(String(wp.paginate_links({ prev_next: false, mid_size: 1 }))).split('\n');
    expect(numbers()).toEqual(['1', '…', '999', '1,000', '1,001', '…', '200,000,000']);
    expect(await cost(numbers)).toBeLessThan(4 * FLOOR_MILLISECONDS);
  });

  test('in X-WP-Total', async () => {
    let requests = 0;
    const get = async (_, { offset = 0 }) => {
      requests += 1;
      return { data: offset < 25_000 ? times(100, (id) => offset + id) : [], total: 1e7 };
    };
    expect((await fetchAllPages({ get }, '/wp/v2/comments', {})).data).toEqual(times(25_000, (id) => id));
    expect(requests).toBeLessThan(500);
  });
});

test("a purge's time does not follow the pages that it keeps", async () => {
  const costWith = async (kept) => {
    const cache = new Cache({ budget: 2 ** 30, grace: 0 });
    const render = async ({ path }) => {
      cache.collector.tag(['site', `post:${path}`]);
      return { status: 200, body: '', isCanonical: true };
    };
    const pages = new PageCache({ cache, keyPrefix: '', render, pageCache: true, rewarm: 0, maxRefreshes: 1 });
    cache.onPurge((_, dropped) => pages.handlePurge(dropped));
    for (let at = 0; at < kept; at += 1) await pages.get({ path: `/${at}`, search: '' }, () => new Headers(), 'br');
    const spent = await cost(async () => {
      for (let at = 0; at < 200; at += 1)
        if (!pages.isReadByMostPages(`post:/${at}`)) await cache.purge([`post:/${at}`]);
    });
    expect(cache.memory.budget.count).toBe(kept - 200);
    return spent;
  };
  expect(await costWith(20_000)).toBeLessThan(Math.max(5 * (await costWith(200)), 4 * FLOOR_MILLISECONDS));
});
