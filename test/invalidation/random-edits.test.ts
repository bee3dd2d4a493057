import { beforeAll, expect, it } from 'vitest';
import { pathsOfSite, randomEdits, THEME_THAT_PRINTS_EVERYTHING, visitAll } from '../support/edits.ts';
import { frontend } from '../support/frontend.ts';
import { useWordPress } from '../support/wordpress.ts';

// FRESHNESS_SEED and FRESHNESS_ROUNDS give a longer or a different run.
const SEED = Number(process.env.FRESHNESS_SEED ?? 1);
const ROUNDS = Number(process.env.FRESHNESS_ROUNDS ?? 1);

const wordpress = useWordPress();
// A small site with short pages has as many edges as a large one, at a fraction of the requests.
beforeAll(() =>
  wordpress.php(`update_option('posts_per_page', 3);
    foreach ([...range(28, 40), 7, 8, 13, 16] as $id) wp_delete_post($id, true);`),
);
const THEME = { ...THEME_THAT_PRINTS_EVERYTHING, 'theme.ts': 'export default { options: { posts_per_page: 3 } };' };

it('drops only what a rewording touches', async () => {
  const site = await frontend(wordpress.url, THEME);
  const paths = await pathsOfSite(wordpress);
  await visitAll(site, paths);
  await wordpress.php(`wp_update_post(['ID' => 23, 'post_content' => 'Reworded.']);`);
  await site.purge({ posts: [23] });
  const pages = await Promise.all(paths.map(async (path) => ({ path, ...(await site.get(path)) })));
  const mayChange = ({ path, status, text }) =>
    status !== 200 || path.includes('?s=') || text.includes('/taking-a-bearing/');
  // /about/ counts the posts of a category's branch, which reads the newest of them: this one.
  expect(pages.filter((page) => !page.hit && !mayChange(page)).map(({ path }) => path)).toEqual(['/about/']);
  expect(pages.find(({ path }) => path === '/taking-a-bearing/').text).toContain('Reworded.');
});

it('keeps every page of a warm server equal to a cold one, through random edits', {
  timeout: 600_000 * ROUNDS,
}, async () => {
  const [warm, cold] = [
    await frontend(wordpress.url, THEME, { timeout: 60, renderTimeout: 120, rewarm: 50 }),
    await frontend(wordpress.url, THEME, { timeout: 60, renderTimeout: 120 }),
  ];
  let paths = await pathsOfSite(wordpress);
  await visitAll(warm, paths);

  for (const { kind, php } of randomEdits(SEED, ROUNDS)) {
    expect((await warm.purge(await wordpress.php(php))).status).toBe(200);
    await cold.purge({ all: true });
    const current = await pathsOfSite(wordpress);
    const visited = [...new Set([...paths, ...current])];
    expect(await visitAll(warm, visited), `after "${kind}"`).toEqual(await visitAll(cold, visited));
    paths = current;
  }
});
