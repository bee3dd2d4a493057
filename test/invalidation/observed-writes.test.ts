import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { runCli } from '../support/cli.ts';
import { useConnectedWordPress } from '../support/connected.ts';
import { SECRET } from '../support/frontend.ts';
import { cacheStateOf, deliverPending, inCron, installPluginData, lifeOf, printing } from '../support/plugin-data.ts';
import { fromPhp, standIn } from '../support/stand-ins.ts';
import { publish } from '../support/visitors.ts';

const wordpress = useConnectedWordPress();
beforeAll(() => installPluginData(wordpress));
beforeEach(() => wordpress.php(`delete_option('wp_node_frequent_writes');`));

const THEME = {
  'views/index.njk': '{{ the_content() }}{{ wp_footer() }}{% cache "promo", tags=["promo"] %}{% endcache %}',
  'theme.ts': 'export default { onPurge() {} };',
};
const PATHS = ['/about/', '/guides/', '/taking-a-bearing/'];
const statesOf = (site, paths = PATHS) => Promise.all(paths.map((path) => cacheStateOf(site, path)));
const all = (state) => PATHS.map(() => state);
const pageThatPrints = (expression) => publish(wordpress, { post_type: 'page', post_content: printing(expression) });

async function warm(...more) {
  const site = await wordpress.frontend(THEME);
  await statesOf(site, [...PATHS, ...more]);
  return site;
}

describe('bookkeeping', () => {
  it("leaves pages cached through visitors' counters and logs, and gives their readers a short life", async () => {
    await standIn(
      wordpress,
      `add_action('template_redirect', function () {
        update_option('hits', get_option('hits') + 1);
        update_post_meta(get_the_ID(), 'views', (int) get_post_meta(get_the_ID(), 'views', true) + 1);
        $GLOBALS['wpdb']->insert('wp_shop_log', ['id' => $GLOBALS['wpdb']->get_var('SELECT COUNT(*) FROM wp_shop_log')]);
      });`,
    );
    const site = await warm();
    const purges = await site.metric('purges_total');
    for (const path of [...PATHS, '/missing/']) await fromPhp(wordpress, path);
    await deliverPending(wordpress);
    expect([await statesOf(site), await site.metric('purges_total')]).toEqual([all('fresh'), purges]);
    expect(await lifeOf(site, '/about/')).toBeLessThanOrEqual(300);
  });

  it("leaves pages cached through a job's lock and log, and through writes that change nothing", async () => {
    await standIn(
      wordpress,
      `add_action('wp', fn () => [get_option('motto'), $GLOBALS['wpdb']->get_var('SELECT 1 FROM wp_shop_hours')]);`,
    );
    await wordpress.php(`update_option('motto', 'Same');`);
    const site = await warm();
    await inCron(
      wordpress,
      `update_option('job_lock', time()); $wpdb->insert('wp_shop_rates', ['id' => 2]);
      delete_option('motto'); add_option('motto', 'Same'); $wpdb->query('DELETE FROM wp_shop_hours WHERE id = 99');`,
    );
    expect(await statesOf(site)).toEqual(all('fresh'));
  });

  it('leaves pages cached when a plugin indexes a saved post in a table that every page reads', async () => {
    await standIn(
      wordpress,
      `add_action('wp_footer', fn () => $GLOBALS['wpdb']->get_var('SELECT text FROM wp_shop_index'));
      add_action('save_post', fn ($id) => $GLOBALS['wpdb']->insert('wp_shop_index', ['id' => $id]));`,
    );
    const other = await pageThatPrints('1');
    const site = await warm(other.path);
    await wordpress.php(`wp_update_post(['ID' => ${other.id}, 'post_content' => 'Reworded.']);`);
    expect(await statesOf(site, [...PATHS, other.path])).toEqual([...all('fresh'), 'purged']);
  });

  it('can be named with a filter', async () => {
    await standIn(wordpress, `add_filter('wp_node_ignored_writes', fn () => ['option:stat_*']);`);
    const page = await pageThatPrints(`get_option('stat_runs')`);
    const site = await warm(page.path);
    await wordpress.php(`update_option('stat_runs', 1);`);
    expect(await cacheStateOf(site, page.path)).toBe('fresh');
  });
});

describe('a cron job', () => {
  it('purges the page that shows what it changed', async () => {
    const page = await pageThatPrints(`get_option('rate', 'OLD')`);
    const site = await warm(page.path);
    await inCron(wordpress, `update_option('rate', 'NEW');`);
    expect([await site.text(page.path), await statesOf(site)]).toEqual([expect.stringContaining('NEW'), all('fresh')]);
  });

  it('expires the pages when they all read it, and an editor purges them', async () => {
    await standIn(wordpress, `add_action('wp_footer', fn () => print get_option('notice', 'OLD'));`);
    const site = await warm();
    await inCron(wordpress, `update_option('notice', 'NEW');`);
    expect(await statesOf(site)).toEqual(all('expired'));
    for (const path of PATHS) await expect.poll(() => site.text(path)).toContain('NEW');
    await wordpress.php(`update_option('notice', 'NEWEST');`);
    expect(await statesOf(site)).toEqual(all('purged'));
  });

  it('is damped if it keeps writing, which doctor reports, but an editor still gets through', async () => {
    const page = await pageThatPrints(`get_option('ticker')`);
    const site = await warm(page.path);
    const states = [];
    for (let run = 1; run <= 7; run += 1) {
      await inCron(wordpress, `update_option('ticker', ${run});`);
      states.push(await cacheStateOf(site, page.path));
    }
    expect(states).toEqual([...Array(5).fill('purged'), 'fresh', 'fresh']);
    expect([await lifeOf(site, page.path), await lifeOf(site, '/about/')]).toEqual([
      expect.toSatisfy((seconds) => seconds <= 60),
      expect.toSatisfy((seconds) => seconds > 3000),
    ]);
    // The damped writes are delivered together, later.
    await deliverPending(wordpress);
    expect(await cacheStateOf(site, page.path)).toBe('expired');
    await expect.poll(() => site.text(page.path)).toContain('7');
    const doctor = await runCli(['doctor', '--url', wordpress.url, '--server', wordpress.frontendUrl], {
      env: { WP_NODE_SECRET: SECRET },
    });
    expect(doctor.stdout).toMatch(/frequent writes .*option:ticker \(60 s\)/);
    await wordpress.php(`update_option('ticker', 'EDITED');`);
    expect(await site.text(page.path)).toContain('EDITED');
  });
});

it("expires the page that shows what a visitor's script has written", async () => {
  await standIn(wordpress, `add_action('wp_ajax_nopriv_vote', fn () => update_option('votes', 'NEW'));`);
  const page = await pageThatPrints(`get_option('votes', 'OLD')`);
  const site = await warm(page.path);
  await fetch(`${wordpress.url}/wp-admin/admin-ajax.php`, {
    method: 'POST',
    body: new URLSearchParams({ action: 'vote' }),
  });
  expect(await statesOf(site, [...PATHS, page.path])).toEqual([...all('fresh'), 'expired']);
  await expect.poll(() => site.text(page.path)).toContain('NEW');
});

it("leaves another plugin's query results alone, and ends beside one that writes on every query", async () => {
  await warm();
  const seen = await wordpress.php(`global $wpdb;
    add_filter('query', function ($sql) { WP_Node\\Webhook_Dispatcher::writes()->add('option:queries', ['option:queries']); return $sql; });
    $rows = $wpdb->get_results('SELECT text FROM wp_shop_log');
    wp_node_purge_tag('any');
    return [$wpdb->last_query, $wpdb->last_result === $rows];`);
  expect(seen).toEqual(['SELECT text FROM wp_shop_log', true]);
});

it.each([
  ['a post', (id) => `wp_update_post(['ID' => ${id}, 'post_content' => 'NEW']);`],
  ['a table', () => `$GLOBALS['wpdb']->query("UPDATE wp_shop_hours SET text = 'NEW'");`],
])('delivers the edit of %s after its request was killed', async (_, edit) => {
  const page = await pageThatPrints(`$wpdb->get_var('SELECT text FROM wp_shop_hours')`);
  const site = await warm(page.path);
  await wordpress.php(`${edit(page.id)} remove_all_actions('shutdown');`);
  // The request may still be running, so another request's delivery leaves its changes alone.
  await wordpress.php(`wp_node_purge_tag('other');`);
  expect(await site.text(page.path)).toContain('OLD');
  await deliverPending(wordpress);
  expect([await site.text(page.path), await statesOf(site)]).toEqual([expect.stringContaining('NEW'), all('fresh')]);
});

it('drops old 404s for new rewrite rules, even if a page view flushed them', async () => {
  const site = await warm();
  expect((await site.get('/shortcut/')).status).toBe(404);
  await standIn(
    wordpress,
    `add_action('init', fn () => add_rewrite_rule('^shortcut/?$', 'index.php?pagename=about', 'top'));
    add_action('wp', fn () => flush_rewrite_rules(false));`,
  );
  await fromPhp(wordpress, '/');
  expect((await site.get('/shortcut/')).status).not.toBe(404);
});

it('gives other plugins functions that purge a post, a path, a tag or everything', async () => {
  const site = await warm();
  const after = async (php) => {
    await wordpress.php(php);
    return (await statesOf(site)).map((state) => state === 'purged');
  };
  expect(await after(`wp_node_purge_post(url_to_postid('/about/'));`)).toEqual([true, false, false]);
  expect(await after(`wp_node_purge_path(home_url('/guides/'));`)).toEqual([false, true, false]);
  // A body that also has a post's details must not hide the path.
  expect(await after(`wp_node_purge_path('/guides/'); wp_node_purge_post(url_to_postid('/about/'));`)).toEqual([
    true,
    true,
    false,
  ]);
  expect(await after(`wp_node_purge_tag('promo');`)).toEqual(all(true));
  expect(await after('wp_node_purge_all();')).toEqual(all(true));
});

it('obeys the filters that name options and user meta', async () => {
  await standIn(
    wordpress,
    `add_filter('wp_node_watched_options', fn ($names) => [...$names, 'unread_*']);
    add_filter('wp_node_watched_user_meta', fn ($keys) => [...$keys, 'unread']);`,
  );
  const site = await warm();
  await wordpress.php(`update_user_meta(get_post(url_to_postid('/about/'))->post_author, 'unread', 1);`);
  expect((await statesOf(site))[0]).toBe('purged');
  await wordpress.php(`update_option('unread_by_pages', 1);`);
  expect(await statesOf(site)).toEqual(all('purged'));
});
