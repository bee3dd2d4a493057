import { once } from 'node:events';
import { get as httpGet } from 'node:http';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { inCron } from '../support/plugin-data.ts';
import { useWordPress } from '../support/wordpress.ts';
import { connect, type Receiver, SECRET, startReceiver, storedOptions } from './receiver.ts';

const wordpress = useWordPress({ plugins: { 'wp-node': 'plugin' }, folder: 'blog' });
const SETTINGS = '/wp-admin/options-general.php?page=wp-node';
let frontend: Receiver;
let cookie: string;

const get = (path, headers) => fetch(wordpress.url + path, { redirect: 'manual', headers });
const screen = async (path) => (await get(path, { cookie })).text();

async function logIn(log, pwd) {
  const body = new URLSearchParams({ log, pwd });
  const { headers } = await fetch(`${wordpress.url}/wp-login.php`, { method: 'POST', body, redirect: 'manual' });
  return headers
    .getSetCookie()
    .map((line) => line.split(';')[0])
    .join('; ');
}

const post = (fields, as = cookie) =>
  fetch(`${wordpress.url}/wp-admin/admin-post.php`, {
    method: 'POST',
    headers: { cookie: as },
    body: new URLSearchParams(fields),
  });

/** Submits a form of the settings page, and resolves to the page that follows. */
async function submit(action, fields) {
  const [, _wpnonce] = new RegExp(`value="${action}"><input [^>]*value="(\\w+)"`).exec(await screen(SETTINGS));
  return (await post({ action, _wpnonce, ...fields })).text();
}

beforeAll(async () => {
  cookie = await logIn(wordpress.admin.username, wordpress.admin.password);
});

beforeEach(async () => {
  frontend = await startReceiver();
  await connect(wordpress, frontend.url);
});

describe("the frontend's theme", () => {
  it('is offered in wp-admin, less what is malformed', async () => {
    const theme = {
      hash: 'abc',
      menus: { footerLinks: '<b>Footer</b>' },
      sidebars: { aside: { name: 'Aside', before_widget: '<div id="%1$s"><script>' }, broken: 3 },
      imageSizes: { card: { width: 400, height: 300, crop: ['left', 'top'], label: 'Card' }, none: { width: 'wide' } },
      templates: {
        'template-map.php': { name: 'Map', types: ['trail'] },
        '../up.php': { name: 'Up', types: ['trail'] },
      },
    };
    await wordpress.php(`WP_Node\\Frontend_Theme_Support::save(json_decode('${JSON.stringify(theme)}', true));`);
    const [hash, menus, sidebars, sizes, labels, templates] = await wordpress.php(`return [
      WP_Node\\Frontend_Theme_Support::hash(), get_registered_nav_menus(), $GLOBALS['wp_registered_sidebars'], wp_get_additional_image_sizes(),
      apply_filters('image_size_names_choose', []), array_map(fn ($type) => get_page_templates(null, $type), ['trail', 'post']),
    ];`);
    expect([hash, menus, labels]).toEqual(['abc', { primary: 'Primary', footerLinks: 'Footer' }, { card: 'Card' }]);
    expect(sidebars).toEqual({ aside: expect.objectContaining({ name: 'Aside', before_widget: '<div id="%1$s">' }) });
    expect([sizes.card, sizes.none]).toEqual([{ width: 400, height: 300, crop: ['left', 'top'] }, undefined]);
    expect(templates).toEqual([{ Map: 'template-map.php' }, []]);
  });
});

describe('links', () => {
  it('move to the frontend once, and only those of pages', async () => {
    const moving = ['', '/', '/about/?a=1#b', '/wp-node-tips/', '/index.php/post.html', '?p=1'];
    const staying = [
      '/wp-admin/edit.php',
      '/wp-content/uploads/a.jpg',
      '/wp-login.php',
      '/wp-json/',
      '/?rest_route=/',
      'roll/',
    ];
    const moved = await wordpress.php(`$move = 'WP_Node\\Urls::to_frontend';
      WP_Node\\Settings::save(['url' => home_url('/app')]);
      return array_map(fn ($path) => $move($move(home_url() . $path)), ${JSON.stringify([...moving, ...staying])});`);
    expect(moved).toEqual([
      ...moving.map((path) => `${wordpress.url}/app${path}`),
      ...staying.map((path) => wordpress.url + path),
    ]);
  });

  it('lead from list tables and the admin bar to the frontend', async () => {
    const pages = await screen('/wp-admin/edit.php?post_type=page');
    expect(pages).toContain(`href="${frontend.url}/about/" rel="bookmark"`);
    expect(pages).toContain(`href='${frontend.url}/'>Visit Site`);
    expect(await screen('/wp-admin/edit-tags.php?taxonomy=category')).toContain(
      `href="${frontend.url}/category/maps/"`,
    );
  });

  it('lead from the editors to the frontend, for published posts alone', async () => {
    const links = await wordpress.php(`
      $link = function ($id, $context) {
        $request = new WP_REST_Request('GET', "/wp/v2/pages/$id");
        $request['context'] = $context;
        return rest_do_request($request)->data['link'];
      };
      $about = get_page_by_path('about')->ID;
      $draft = wp_insert_post(['post_type' => 'page', 'post_title' => 'Draft']);
      $links = ['block' => $link($about, 'edit'), 'classic' => get_sample_permalink_html($about)];
      $links['others'] = [$link($about, 'view'), $link($draft, 'edit'), get_permalink($about)];
      $_SERVER['HTTP_USER_AGENT'] = 'wp-node';
      $links['others'][] = $link($about, 'edit');
      return $links;`);
    expect(links.block).toBe(`${frontend.url}/about/`);
    expect(links.classic).toContain(`<a href="${frontend.url}/about/">${frontend.url}/<span`);
    expect(links.others).toEqual(Array(4).fill(expect.stringContaining(`${wordpress.url}/`)));
  });
});

describe("visitors of WordPress's own pages", () => {
  const optIn = (url) => wordpress.php(`WP_Node\\Settings::save(['url' => '${url}', 'redirect' => true]);`);

  it('are sent to the frontend on request', async () => {
    expect((await get('/about/')).status).toBe(200);
    await optIn(frontend.url);
    const { status, headers } = await get('/about/?a=b%20c');
    expect([status, headers.get('location')]).toEqual([302, `${frontend.url}/about/?a=b%20c`]);
  });

  it('stay where a redirect could loop', async () => {
    const { host } = new URL(frontend.url);
    await optIn(frontend.url);
    const responses = [
      await get('/about/', { 'user-agent': 'wp-node' }),
      await get('/about/', { 'x-wp-node-secret': encodeURIComponent(SECRET) }),
      await get('/about/', { 'x-forwarded-host': host }),
      await get('/about/?preview=true'),
      await get('/wp-json/wp/v2/types'),
    ];
    const [aliased] = await once(httpGet(`${wordpress.url}/about/`, { headers: { host } }), 'response');
    await optIn(wordpress.url);
    responses.push(await get('/about/'));
    expect([aliased.resume().statusCode, ...responses.map(({ status }) => status)]).toEqual(Array(7).fill(200));
  });
});

describe('the settings page', () => {
  const saved = () => wordpress.php(`return get_option('wp_node_settings');`);

  it('saves, keeps a secret that is left empty, and never prints it', async () => {
    const page = await submit('wp_node_save', { url: `${frontend.url}/`, secret: '', redirect: '1' });
    expect(page).toContain('Settings saved.');
    expect(page).not.toContain(SECRET);
    expect(await saved()).toEqual({ version: 1, url: frontend.url, secret: SECRET, redirect: true });
  });

  it('refuses a URL that is not an address', async () => {
    expect(await submit('wp_node_save', { url: 'javascript:alert(1)' })).toContain('Nothing was saved.');
    expect((await saved()).url).toBe(frontend.url);
  });

  it('tests the connection, and shows what is pending', async () => {
    expect(await submit('wp_node_test')).toContain('The frontend accepted the delivery.');
    expect(frontend.bodies.at(-1)).toEqual({ tags: ['wp-node-test'] });
    await connect(wordpress, frontend.url, 'another');
    const page = await submit('wp_node_test');
    expect(page).toContain('Give it the same WP_NODE_SECRET');
    expect(page).toContain('A purge of every page, waiting for');
  });

  it.each(['wp_node_save', 'wp_node_test'])('needs a nonce and the capability for %s', async (action) => {
    expect((await post({ action, url: '' })).status).toBe(403);
    await wordpress.php(`wp_insert_user(['user_login' => '${action}', 'user_pass' => 'pass', 'role' => 'editor']);`);
    const refused = await post({ action, url: '' }, await logIn(action, 'pass'));
    expect([refused.status, await refused.text()]).toEqual([403, expect.stringContaining('not allowed to change')]);
  });

  it('gives way to constants', async () => {
    const page = await wordpress.php(`define('WP_NODE_URL', '${frontend.url}/fixed');
      ob_start(); WP_Node\\Settings_Page::render(); return ob_get_clean();`);
    expect(page).toMatch(/value="[^"]+\/fixed"[^>]* disabled/);
    expect(page).not.toMatch(/name="secret"[^>]* disabled/);
  });
});

describe('purges', () => {
  it('are listed with their causes, beside the names that keep changing', async () => {
    await wordpress.php(`WP_Node\\Read_Recorder::start(); WP_Node\\Site_Controller::get_item(['usesReads' => true]);`);
    await wordpress.php(`wp_insert_post(['post_title' => 'Fish & chips', 'post_status' => 'publish']);`);
    for (let run = 0; run < 5; run += 1) await inCron(wordpress, `update_option('ticker', ${run});`);
    await wordpress.php(`update_option('blogname', 'Renamed');`);
    const [purges, damped] = (await screen(SETTINGS)).split('Recent purges')[1].split('Data that keeps changing');
    expect(purges).toMatch(/All<.*option:blogname<.*admin<.*option:ticker<.*cron<.*post:\d+ \(Fish &amp; chips\)/);
    expect(damped).toContain('option:ticker');
  });

  it('are made from the admin bar, by those who may', async () => {
    const html = await screen('/about/');
    const linkOf = (id) => new RegExp(`wp-node-purge-${id}.*?href=.([^'"]+)`).exec(html)[1].replaceAll('&#038;', '&');
    frontend.bodies = [];
    for (const id of ['page', 'all']) {
      expect(await (await fetch(linkOf(id), { headers: { cookie } })).text()).toContain('Frontend: purged');
    }
    expect(frontend.bodies).toMatchObject([{ paths: ['/about/'] }, { all: true }]);

    await wordpress.php(`wp_insert_user(['user_login' => 'writer', 'user_pass' => 'words', 'role' => 'author']);`);
    const asAuthor = await fetch(linkOf('all'), { headers: { cookie: await logIn('writer', 'words') } });
    const withoutNonce = await fetch(linkOf('all').replace(/_wpnonce=\w+/, ''), { headers: { cookie } });
    expect([asAuthor.status, withoutNonce.status]).toEqual([403, 403]);
  });
});

it('leaves nothing behind when uninstalled, even with a delivery pending', async () => {
  const hasLoader = `return WP_Node\\Mu_Plugin_Installer::is_installed();`;
  expect(await wordpress.php(`WP_Node\\Mu_Plugin_Installer::install(); ${hasLoader}`)).toBe(true);
  frontend.answer = (response) => response.writeHead(503).end();
  await wordpress.php(`deactivate_plugins('wp-node/wp-node.php'); uninstall_plugin('wp-node/wp-node.php');`);
  expect(frontend.bodies).toEqual([{ all: true }, { all: true }]);
  expect(await storedOptions(wordpress)).toEqual([]);
  expect(await wordpress.php(`return glob(WPMU_PLUGIN_DIR . '/*wp-node*');`)).toEqual([]);
  expect(await wordpress.php(`return wp_next_scheduled('wp_node_retry');`)).toBe(false);
});
