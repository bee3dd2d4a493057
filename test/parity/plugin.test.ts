import { expect, it } from 'vitest';
import { useConnectedWordPress } from '../support/connected.ts';
import {
  PLUGIN_DATA_EDITS,
  PLUGIN_DATA_IN_CONTENT,
  pathsOfSite,
  randomEdits,
  THEME_THAT_PRINTS_EVERYTHING,
  visitAll,
} from '../support/edits.ts';
import { frontend } from '../support/frontend.ts';
import { installPluginData } from '../support/plugin-data.ts';
import { standIn } from '../support/stand-ins.ts';
import { compareSite, NODE_THEME, prepareSite } from './support/index.ts';
import { urlsOf } from './urls.ts';

const wordpress = useConnectedWordPress();

it('answers as PHP does, on every kind of address', async () => {
  const { sample, others } = await urlsOf(wordpress, await prepareSite(wordpress));
  const site = await wordpress.frontend(NODE_THEME);
  const urls = process.env.FULL_PARITY ? [...sample, ...others] : sample;
  expect(await compareSite(wordpress, site, { urls, plugin: true })).toEqual([]);
});

it('keeps every page equal to a cold one through random edits, by its own webhooks', { timeout: 600_000 }, async () => {
  await wordpress.php(`update_option('posts_per_page', 3);
    foreach (get_posts(['post_type' => ['post', 'page'], 'numberposts' => -1, 'exclude' => [...range(9, 12), 14, 15, ...range(17, 25)]]) as $post) {
      wp_delete_post($post->ID, true);
    }`);
  await installPluginData(wordpress);
  await standIn(wordpress, PLUGIN_DATA_IN_CONTENT);
  const cold = await frontend(wordpress.url, THEME_THAT_PRINTS_EVERYTHING, { timeout: 60 });
  const warm = await wordpress.frontend(THEME_THAT_PRINTS_EVERYTHING, { timeout: 60, rewarm: 50 });
  let paths = await pathsOfSite(wordpress);
  await visitAll(warm, paths);

  for (const { kind, php } of randomEdits(Number(process.env.FRESHNESS_SEED ?? 2), 1, PLUGIN_DATA_EDITS)) {
    await wordpress.php(php);
    await cold.purge({ all: true });
    const current = await pathsOfSite(wordpress);
    const visited = [...new Set([...paths, ...current])];
    expect(await visitAll(warm, visited), `after "${kind}"`).toEqual(await visitAll(cold, visited));
    paths = current;
  }
});
