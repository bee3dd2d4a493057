import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { useConnectedWordPress } from '../support/connected.ts';
import { frontend } from '../support/frontend.ts';
import { useRedis } from '../support/programs.ts';
import { writeFolder } from '../support/theme.ts';

const wordpress = useConnectedWordPress();
const redis = useRedis();
const VIEW = '{{ bloginfo("name") }}|{{ get_permalink() }}|{{ get_the_author() }}|{{ the_content() }}';
const ids = {};

const on = (id, code) =>
  wordpress.php(
    `switch_to_blog(${id}); $result = (function () { ${code} })(); restore_current_blog(); return $result;`,
  );
const addPage = (id, title, content) =>
  on(
    id,
    `return wp_insert_post(['post_type' => 'page', 'post_status' => 'publish', 'post_title' => '${title}', 'post_content' => '${content}']);`,
  );
const setUrl = (id, url) => on(id, `update_option('wp_node_settings', ['version' => 1, 'url' => '${url}']);`);

async function addSite(name, domain = new URL(wordpress.url).host, path = `/${name}/`) {
  const id =
    await wordpress.php(`add_filter('wp_normalize_site_data', fn ($data) => ['domain' => '${domain}'] + $data, 99);
    return wpmu_create_blog('${domain}', '${path}', '${name}', 1, ['public' => 1]);`);
  await on(id, `update_option('permalink_structure', '/%postname%/'); delete_option('rewrite_rules');`);
  await addPage(id, 'Offer', `${name}-offer`);
  return id;
}

it('--network needs a network', async () => {
  const single = wordpress.frontend({ 'views/index.njk': '' }, { network: true });
  await expect(single).rejects.toThrow(/needs a multisite network/);
});

describe('on a network', () => {
  beforeAll(async () => {
    const { host } = new URL(wordpress.url);
    await wordpress.php(`global $wpdb;
      require_once ABSPATH . 'wp-admin/includes/upgrade.php';
      foreach ($wpdb->tables('ms_global') as $table => $name) $wpdb->$table = $name;
      install_network();
      populate_network(1, '${host}', 'admin@example.com', 'Network', '/', false);
      $constants = "define('MULTISITE', true); define('SUBDOMAIN_INSTALL', false); define('DOMAIN_CURRENT_SITE', '${host}'); define('PATH_CURRENT_SITE', '/');";
      file_put_contents(ABSPATH . 'wp-config.php', preg_replace('/<\\?php/', "<?php $constants", file_get_contents(ABSPATH . 'wp-config.php'), 1));`);
    await wordpress.php(`update_site_option('active_sitewide_plugins', ['wp-node/wp-node.php' => 1]);
      update_site_option('wp_node_network_settings', ['version' => 1, 'url' => '${wordpress.frontendUrl}']);
      delete_option('rewrite_rules');`);
    ids.shop = await addSite('shop');
    await addPage(1, 'Links', `<a href="${wordpress.url}/shop/offer/">`);
    await addPage(ids.shop, 'Links', `<a href="${wordpress.url}/about/">`);
  });

  const open = (settings) =>
    wordpress.frontend({ 'views/index.njk': VIEW }, { network: true, publicUrl: wordpress.frontendUrl, ...settings });
  const at = (path) => wordpress.frontendUrl + path;
  const statusAt = async (site, url) => (await site.app.fetch(new Request(url))).status;

  it('each site is served in its folder, and links lead from one to another', async () => {
    const site = await open();
    expect(await site.text('/shop/offer/')).toContain(`shop|${at('/shop/offer/')}|`);
    expect(await site.text('/about/')).toContain(`Contour|${at('/about/')}|`);
    expect(await site.text('/links/')).toContain(`href="${at('/shop/offer/')}"`);
    expect(await site.text('/shop/links/')).toContain(`href="${at('/about/')}"`);
  });

  it("an edit purges its own site's page, and no other site's", async () => {
    const site = await open();
    for (const path of ['/about/', '/shop/offer/']) await site.get(path);
    await on(ids.shop, `wp_update_post(['ID' => get_page_by_path('offer')->ID, 'post_content' => 'reworded']);`);
    expect(await site.text('/shop/offer/')).toContain('reworded');
    expect((await site.get('/about/')).hit).toBe(true);
  });

  it("a site that kept a secret of its own is still served, and purged, with the network's", async () => {
    await on(ids.shop, `update_option('wp_node_settings', ['version' => 1, 'secret' => 'the-old-secret']);`);
    const site = await open();
    await site.get('/shop/offer/');
    await on(ids.shop, `wp_update_post(['ID' => get_page_by_path('offer')->ID, 'post_content' => 'once more']);`);
    expect(await site.text('/shop/offer/')).toContain('once more');
    await on(ids.shop, `delete_option('wp_node_settings');`);
  });

  it('a user who is renamed on one site is renamed on the others', async () => {
    const site = await open();
    await site.get('/shop/offer/');
    await wordpress.php(`wp_update_user(['ID' => 1, 'display_name' => 'Renamed']);`);
    await expect
      .poll(() => site.fetch('/shop/_wp-node/health').then(() => site.text('/shop/offer/')))
      .toContain('|Renamed|');
  });

  it("a preview opens in its site's folder", async () => {
    const site = await open();
    const link = await on(
      ids.shop,
      `return get_preview_post_link(wp_insert_post(['post_title' => 'Draft', 'post_content' => 'draft-words']));`,
    );
    expect(await site.text(link.replace(at('/shop/'), '/shop/'))).toMatch(/^shop\|.*draft-words/s);
  });

  it('a site may have its own theme', async () => {
    const site = await open({ themes: { shop: writeFolder({ 'views/index.njk': 'own theme' }) } });
    expect([await site.text('/shop/offer/'), await site.text('/about/')]).toEqual([
      'own theme',
      expect.stringContaining('Contour'),
    ]);
  });

  it('a new site is served, and stops when it is archived', async () => {
    const site = await open();
    expect((await site.get('/branch/offer/')).status).toBe(404);
    const id = await addSite('branch');
    expect(await site.text('/branch/offer/')).toContain('branch-offer');
    await wordpress.php(`update_blog_status(${id}, 'archived', 1);`);
    expect((await site.get('/branch/offer/')).status).toBe(410);
  });

  it('a site on its own domain is served at its own URL, until it is deleted', async () => {
    // WordPress must not send this site's webhooks to a name that nothing has.
    await wordpress.writeFile(
      'wp-content/mu-plugins/local.php',
      `<?php add_filter('pre_http_request',
      fn ($response, $_, $url) => str_contains($url, '.test/') ? new WP_Error('no', 'No such host.') : $response, 10, 3);`,
    );
    const id = await addSite('news', 'news.cms.test', '/');
    await setUrl(id, 'http://news.test');
    const site = await open();
    expect(await (await site.app.fetch(new Request('http://news.test/offer/'))).text()).toContain(
      'news|http://news.test/offer/|',
    );
    expect(await statusAt(site, 'http://news.cms.test/offer/')).toBe(404);
    await wordpress.php(`wp_delete_site(${id});`);
    expect(await statusAt(site, 'http://news.test/about/')).toBe(410);
  });

  it("without --network, links and old URLs lead to another site's own frontend", async () => {
    await setUrl(ids.shop, at('/elsewhere'));
    onTestFinished(() => setUrl(ids.shop, ''));
    const site = await open({ network: false });
    expect(await site.text('/links/')).toContain(`href="${at('/elsewhere/offer/')}"`);
    expect((await site.get('/shop/offer/')).headers.get('location')).toBe(at('/elsewhere/offer/'));
  });

  it.skipIf(!redis)("instances share each site's pages and purges through Redis", async () => {
    const theme = writeFolder({ 'views/index.njk': VIEW });
    const settings = { network: true, publicUrl: wordpress.frontendUrl, redis: redis.url };
    const [one, other] = [
      await frontend(wordpress.url, theme, settings),
      await frontend(wordpress.url, theme, settings),
    ];
    for (const path of ['/about/', '/shop/offer/']) await one.get(path);
    const hits = async () => [(await other.get('/about/')).hit, (await other.get('/shop/offer/')).hit];
    expect(await hits()).toEqual([true, true]);
    await one.fetch('/shop/_wp-node/purge', {
      method: 'POST',
      headers: { authorization: 'Bearer a-secret-for-tests' },
      body: '{"all":true}',
    });
    await other.fetch('/_wp-node/health');
    expect(await hits()).toEqual([true, false]);
  });

  it("only the network's administrator sets a site's URL, and the network's page lists them", async () => {
    const [maySet, page] =
      await wordpress.php(`ob_start(); WP_Node\\Network_Settings_Page::render(); $page = ob_get_clean();
      $may = [WP_Node\\Settings_Page::may_set_url()];
      wp_set_current_user(wp_insert_user(['user_login' => 'local', 'user_pass' => 'x', 'role' => 'administrator']));
      return [[...$may, WP_Node\\Settings_Page::may_set_url()], $page];`);
    expect(maySet).toEqual([true, false]);
    expect(page).toContain(`<td>${at('/shop')}</td>`);
  });
});
