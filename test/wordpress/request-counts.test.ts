import { beforeAll, describe, expect, it } from 'vitest';
import { useConnectedWordPress } from '../support/connected.ts';
import { lockstepTo } from '../support/round-trips.ts';
import { composer } from '../support/theme.ts';
import { proxyTo } from '../support/wordpress.ts';

const wordpress = useConnectedWordPress();
const SOURCES = [
  { source: 'stock REST', settings: { secret: undefined }, mostRounds: 3 },
  { source: 'the plugin', settings: {}, mostRounds: 2 },
];
/** It has the theme's menu and sidebar, and no post of its own. */
const NOTHING_HERE = '/?p=2147483647';

const CLIMBING_THEME = {
  'views/index.njk': `{% if is_page() %}{{ get_post_ancestors() | length }}
    {% elif is_single() %}{{ the_category(">", "single") | striptags }}{% endif %}`,
};

const CARD_THEME = {
  'views/index.njk': '{% for post in posts %}{% include "card" %}{% endfor %}',
  'views/card.njk':
    '<li {{ post_class() }}>{{ the_author() }} {{ the_tags() }} {{ twin }} {{ topic }} {{ the_content() }}',
  'composers/Card.ts': composer(`async with() {
    const { wp } = this;
    const twin = await wp.get_post(wp.get_the_ID() + 100);
    const [category] = await wp.get_the_category(twin);
    return { twin: twin.post_title, topic: await wp.get_term_link(category) };
  }`),
};

/** Writes rows straight to SQLite, since WordPress would take minutes. Each post has a category and a tag. */
const insert = (name, { firstId, posts, categories, tags, year }) =>
  wordpress.php(`$numbers = fn ($count) => "WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i + 1 < $count)";
    $run = [$GLOBALS['@pdo'], 'exec'];
    $run("{$numbers(${categories + tags})} INSERT INTO wp_terms (term_id, name, slug) SELECT ${firstId} + i, '${name} ' || i, '${name}-' || i FROM n");
    $run("{$numbers(${categories + tags})} INSERT INTO wp_term_taxonomy (term_taxonomy_id, term_id, taxonomy, description, count)
      SELECT ${firstId} + i, ${firstId} + i, CASE WHEN i < ${categories} THEN 'category' ELSE 'post_tag' END, '', 1 FROM n");
    $date = "datetime('${year}-01-01', '+' || i || ' minutes')";
    $run("{$numbers(${posts})} INSERT INTO wp_posts (ID, post_author, post_date, post_date_gmt, post_modified, post_modified_gmt, post_title, post_name,
        post_content, post_excerpt, to_ping, pinged, post_content_filtered, post_status, post_type)
      SELECT ${firstId} + i, 1, $date, $date, $date, $date, '${name} ' || i, '${name}-' || i, 'Text.', '', '', '', '', 'publish', 'post' FROM n");
    $run("{$numbers(${posts})} INSERT INTO wp_term_relationships (object_id, term_taxonomy_id)
      SELECT ${firstId} + i, ${firstId} + i % ${categories} FROM n UNION ALL SELECT ${firstId} + i, ${firstId + categories} + i % ${tags} FROM n");`);

beforeAll(async () => {
  await wordpress.php(`$page = $category = 0;
    foreach (['a', 'b', 'c', 'd', 'e'] as $name) {
      $page = wp_insert_post(['post_type' => 'page', 'post_status' => 'publish', 'post_title' => $name, 'post_parent' => $page]);
      $category = wp_insert_term($name, 'category', ['parent' => $category])['term_id'];
    }
    wp_insert_post(['post_status' => 'publish', 'post_title' => 'Deep', 'post_date' => '2001-01-01 00:00:00', 'post_category' => [$category]]);`);
  await insert('card', { firstId: 1000, posts: 50, categories: 25, tags: 50, year: 1990 });
  await insert('twin', { firstId: 1100, posts: 50, categories: 25, tags: 50, year: 1991 });
});

/** The requests for each page, round by round, when nothing is cached but what the whole site shares. */
async function coldRounds(theme, settings, paths) {
  const proxy = await lockstepTo(wordpress.url);
  const site = await wordpress.frontend(theme, { url: proxy.url, timeout: 60, ...settings });
  const pages = [];
  for (const path of paths) {
    await site.app.purge({ all: true });
    await site.get(NOTHING_HERE);
    await site.get('/?s=nothing-has-this');
    const page = { path };
    page.rounds = await proxy.roundsOf(async () => Object.assign(page, await site.get(path)));
    expect(page.status, path).toBe(200);
    pages.push(page);
  }
  return pages;
}

describe.each(SOURCES)('with $source', ({ settings, mostRounds }) => {
  const tooSlow = (pages) => pages.filter(({ rounds }) => rounds.length > mostRounds || rounds.length === 0);

  it(`makes a cold page in at most ${mostRounds} round trips`, async () => {
    const commented = await wordpress.php(
      `return wp_make_link_relative(get_permalink(get_comments()[0]->comment_post_ID));`,
    );
    const paths = ['/', commented, '/guides/map-reading/checklist/', '/category/walks/', '/1990/', '/?s=bearing'];
    expect(tooSlow(await coldRounds(undefined, settings, paths))).toEqual([]);
  });

  it('needs no more for ancestors, however many there are', async () => {
    const pages = await coldRounds(CLIMBING_THEME, settings, ['/a/b/c/d/e/', '/deep/']);
    expect(pages.map(({ text }) => text.trim())).toEqual(['4', 'a>b>c>d>e']);
    expect(tooSlow(pages)).toEqual([]);
  });

  it('asks as often for 50 cards as for 10, though each looks things up by id', async () => {
    const counts = [];
    for (const size of [10, 50]) {
      await wordpress.php(`update_option('posts_per_page', ${size});`);
      const theme = { ...CARD_THEME, 'theme.ts': `export default { options: { posts_per_page: ${size} } };` };
      const [{ text, rounds }] = await coldRounds(theme, settings, ['/1990/']);
      expect(new Set(text.match(/twin \d+/g)).size).toBe(size);
      counts.push(rounds.flat().length);
    }
    await wordpress.php(`update_option('posts_per_page', 10);`);
    expect(counts[1]).toBe(counts[0]);
  });
});

describe('a site of 10,000 posts and 2,000 terms', () => {
  it('is asked no more than a small one', { timeout: 300_000 }, async () => {
    const measure = async (settings) => {
      const proxy = await proxyTo(wordpress.url);
      const site = await wordpress.frontend(undefined, { url: proxy.url, timeout: 60, ...settings });
      const counts = { start: proxy.requests.length };
      // Finding the page size takes a few more questions on a small site, where lists are too short to tell at once.
      await site.get('/1991/');
      for (const path of [
        '/',
        '/page/2/',
        '/card-7/',
        '/category/card-3/',
        '/tag/card-30/',
        '/?s=card',
        '/nope/',
        '/type/chat/',
      ]) {
        const before = proxy.requests.length;
        expect((await site.get(path)).status).toBeLessThan(500);
        counts[path] = proxy.requests.length - before;
      }
      // No collection is read in pages of a hundred, as a whole table would be.
      expect(proxy.requests.filter(({ url }) => /[?&](offset=\d00|page=2)\b/.test(url))).toEqual([]);
      return counts;
    };
    const measureBoth = async () => [await measure(SOURCES[0].settings), await measure(SOURCES[1].settings)];

    // The plugin is told of a theme once, in requests of their own.
    await wordpress.frontend();
    const small = await measureBoth();
    await insert('bulk', { firstId: 10_000, posts: 10_000, categories: 400, tags: 1600, year: 1980 });
    expect(await wordpress.php(`wp_cache_flush(); return (int) wp_count_posts()->publish;`)).toBeGreaterThan(10_000);
    expect(await measureBoth()).toEqual(small);
  });

  it("is not read whole for a format's archive, nor for two categories at once", async () => {
    await wordpress.php(`set_post_format(1007, 'chat'); wp_set_post_categories(1003, [1003, 1], true);
    $GLOBALS['@pdo']->exec('INSERT INTO wp_term_relationships (object_id, term_taxonomy_id) SELECT ID, 1 FROM wp_posts WHERE ID >= 10000');`);
    const first = await wordpress.php(`return get_term(1)->slug;`);
    const proxy = await proxyTo(wordpress.url);
    const theme = {
      'views/index.njk': '{% for post in posts %}{{ the_title() }};{% endfor %}',
      'theme.ts': 'export default { options: { posts_per_page: 10 } };',
    };
    const site = await wordpress.frontend(theme, { url: proxy.url, timeout: 60, secret: undefined });
    proxy.requests.length = 0;
    expect(await site.text('/type/chat/')).toBe('card 7;');
    expect(await site.text(`/category/${first}+card-3/`)).toBe('card 3;');
    expect(proxy.requests.length).toBeLessThan(30);
  });
});
