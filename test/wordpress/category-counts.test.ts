import { beforeAll, describe, expect, it } from 'vitest';
import { useConnectedWordPress } from '../support/connected.ts';
import { proxyTo } from '../support/wordpress.ts';

const wordpress = useConnectedWordPress();
const FIRST = 10_000;
const countsIn = (html) => [...html.matchAll(/cat-item-(\d+)[^(]*\((\d+)\)/g)].map(([, id, count]) => `${id}:${count}`);

/** Runs SQL in which `n` has the numbers below `count`. WordPress's own functions would take minutes. */
const forEachNumber = (count, sql) =>
  `$GLOBALS['@pdo']->exec("WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i + 1 < ${count}) ${sql}");`;
const RECOUNT = `$GLOBALS['@pdo']->exec("UPDATE wp_term_taxonomy SET count = (SELECT COUNT(*) FROM wp_term_relationships r
  WHERE r.term_taxonomy_id = wp_term_taxonomy.term_taxonomy_id) WHERE term_id >= ${FIRST}"); clean_taxonomy_cache('category');`;
const assign = (count, post, term) =>
  forEachNumber(
    count,
    `INSERT INTO wp_term_relationships (object_id, term_taxonomy_id) SELECT ${FIRST} + ${post}, ${FIRST} + ${term} FROM n`,
  );

// 40 trees of ten categories and three levels, each category with a post of its own.
beforeAll(() =>
  wordpress.php(`
    ${forEachNumber(400, `INSERT INTO wp_terms (term_id, name, slug) SELECT ${FIRST} + i, 'c' || (${FIRST} + i), 'c' || i FROM n`)}
    ${forEachNumber(
      400,
      `INSERT INTO wp_term_taxonomy (term_taxonomy_id, term_id, taxonomy, description, parent) SELECT ${FIRST} + i, ${FIRST} + i, 'category', '',
        CASE i % 10 WHEN 0 THEN 0 WHEN 9 THEN ${FIRST} + i - 1 ELSE ${FIRST} + i - i % 10 END FROM n`,
    )}
    $date = "datetime('1990-01-01', '+' || i || ' minutes')";
    ${forEachNumber(
      400,
      `INSERT INTO wp_posts (ID, post_author, post_date, post_date_gmt, post_modified, post_modified_gmt, post_title, post_name, post_content, post_excerpt,
        to_ping, pinged, post_content_filtered, post_status, post_type) SELECT ${FIRST} + i, 1, $date, $date, $date, $date, 'p' || i, 'p' || i, '', '', '', '', '', 'publish', 'post' FROM n`,
    )}
    ${assign(400, 'i', 'i')} ${RECOUNT}`),
);

async function list(args, settings) {
  const proxy = await proxyTo(wordpress.url);
  const theme = { 'views/index.njk': `{% if is_page() %}{{ wp_list_categories("show_count=1&${args}") }}{% endif %}` };
  const site = await wordpress.frontend(theme, { url: proxy.url, timeout: 60, ...settings });
  await site.get('/?p=2147483647');
  const before = proxy.requests.length;
  const counts = countsIn(await site.text('/about/'));
  expect(counts).toEqual(countsIn(await wordpress.php(`return wp_list_categories('echo=0&show_count=1&${args}');`)));
  expect(counts.length).toBeGreaterThan(2);
  return proxy.requests.length - before;
}

describe('the counts of 400 categories', () => {
  it('take at most 3 requests with the plugin, and without it far fewer than there are parents', async () => {
    expect(await list('', {})).toBeLessThanOrEqual(3);
    expect(await list('', { secret: undefined })).toBeLessThan(20);
  });

  it('count a post once in a branch, and only for the terms that are listed', async () => {
    await wordpress.php(`${assign(4, 'i * 10 + 1', 'i * 10 + 9')} ${assign(4, 'i * 10 + 8', 'i * 10 + 9')} ${RECOUNT}`);
    const some = (count) => Array.from({ length: count }, (_, at) => FIRST + at).filter((id) => id % 10 !== 2);
    for (const args of ['', `include=${some(10)}`, `include=${some(50)}&number=5`]) {
      await list(args, {});
      await list(args, { secret: undefined });
    }
  });
});
