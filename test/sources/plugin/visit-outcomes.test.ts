import { describe, expect, it } from 'vitest';
import { useConnectedWordPress } from '../../support/connected.ts';
import { fromPhp, PLAIN_THEME, standIn, usePlainTheme } from '../../support/stand-ins.ts';
import { publish, submit } from '../../support/visitors.ts';

const wordpress = useConnectedWordPress();
const club = usePlainTheme(wordpress);
const HIDDEN = /THE-TEXT|THE-COMMENT/;

/** Runs `php` at a hook, on any URL that has "club" in it. */
const atClub = (hook, php, more = '') =>
  standIn(
    wordpress,
    `${more} add_filter('${hook}', function ($value = null) {
      if (str_contains($_SERVER['REQUEST_URI'], 'club')) { ${php} } return $value; }, 20);`,
  );

async function both(path) {
  const site = await wordpress.frontend(PLAIN_THEME);
  return [await fromPhp(wordpress, path), await site.get(path)];
}

describe("a plugin's refusal", () => {
  it('is not there without the plugin that makes it', async () => {
    for (const { text } of await both('/club/')) expect(text).toMatch(/THE-TEXT.*THE-COMMENT/s);
  });

  it.each([
    'plugins_loaded',
    'init',
    'parse_request',
    'wp',
    'template_redirect',
    'template_include',
    'get_header',
    'wp_head',
    'loop_start',
    'the_content',
    'loop_end',
    'get_footer',
  ])('is final at %s', async (hook) => {
    await atClub(hook, `wp_die('Members only', '', ['response' => 403]);`);
    const [, ours] = await both('/club/');
    expect(ours).toMatchObject({ status: 403, text: expect.stringContaining('Members only') });
    expect(ours.text).not.toMatch(HIDDEN);
  });

  it.each([
    [500, `wp_die('Members only');`],
    [401, `header('WWW-Authenticate: Basic realm="Staff"'); status_header(401); exit('Members only');`],
    [200, `exit('<form>Members only</form>');`],
    [200, `exit('{"kind":"page","text":"Members only"}');`],
    [200, `while (ob_get_level()) ob_end_clean(); exit('Members only');`],
    [500, `while (ob_get_level()) ob_end_clean(); wp_die('Members only');`],
    [503, `header('Retry-After: 600'); wp_die('Members only', '', 503);`],
  ])('keeps its status %i and its headers: %s', async (status, php) => {
    await atClub('template_redirect', php);
    const [theirs, ours] = await both('/club/');
    expect([theirs.status, ours.status]).toEqual([status, status]);
    expect(ours.text).toContain('Members only');
    expect(ours.text).not.toMatch(HIDDEN);
    for (const name of ['www-authenticate', 'retry-after'])
      expect(ours.headers.get(name)).toBe(theirs.headers.get(name));
  });

  it.each(['/club/feed/', '/club/embed/', '/?name=club&feed=rss2'])('holds for %s', async (path) => {
    await atClub('template_redirect', `wp_die('Members only', '', 403);`);
    const [theirs, ours] = await both(path);
    expect([theirs.status, ours.status]).toEqual([403, 403]);
    expect(ours.text).not.toMatch(HIDDEN);
  });

  it.each([
    `header('Location: ' . home_url('/about/')); exit;`,
    `header('Location: ' . home_url('/about/'));`,
    `wp_safe_redirect(home_url('/about/'), 307); exit;`,
  ])('may be a redirect: %s', async (php) => {
    await atClub('template_redirect', php);
    const [theirs, ours] = await both('/club/');
    expect([ours.status, ours.headers.get('location')]).toEqual([theirs.status, '/about/']);
  });

  it.each([
    `$GLOBALS['wp_query']->set_404(); status_header(404);`,
    `status_header(404); include get_404_template(); exit;`,
  ])('may be a 404, which does not quote the post: %s', async (php) => {
    await atClub('template_redirect', php);
    const [, ours] = await both('/club/');
    expect(ours).toMatchObject({ status: 404, text: expect.stringContaining('OUR-HEADERNot found') });
    expect(ours.text).not.toMatch(HIDDEN);
  });

  it.each(['neighbour', 'ancestor'])("of a page's %s does not refuse the page", async (relation) => {
    const isNeighbour = relation === 'neighbour';
    const fields = { post_type: isNeighbour ? 'post' : 'page', post_date: '2000-01-01 00:00:00' };
    const closed = await publish(wordpress, { ...fields, post_title: `Closed ${relation}`, post_content: 'THE-TEXT' });
    const { path } = await publish(wordpress, {
      ...fields,
      ...(isNeighbour ? { post_date: '2000-01-02 00:00:00' } : { post_parent: closed.id }),
      post_title: `Open ${relation}`,
      post_content: 'OPEN-TEXT',
    });
    await standIn(
      wordpress,
      `add_filter('the_content', fn ($text) => get_the_ID() === ${closed.id} ? wp_die('Members only', '', 403) : $text);`,
    );
    const site = await wordpress.frontend(PLAIN_THEME);
    expect(await site.get(path)).toMatchObject({ status: 200, text: expect.stringContaining('OPEN-TEXT') });
    expect((await site.get(closed.path)).status).toBe(403);
  });

  it('is not undone by sending a form to the page', async () => {
    await atClub('template_redirect', `wp_die('Members only', '', 403);`);
    const site = await wordpress.frontend(PLAIN_THEME);
    for (const fields of [{ comment: '' }, { post_password: 'guess' }]) {
      expect((await submit(site, '/club/', fields)).text).not.toMatch(HIDDEN);
    }
  });

  it('ends when the post is edited to be open', async () => {
    await atClub('template_redirect', `if (get_post_meta(${club.id}, 'gated', true)) wp_die('Members only', '', 403);`);
    await wordpress.php(`update_post_meta(${club.id}, 'gated', 1);`);
    const site = await wordpress.frontend(PLAIN_THEME);
    expect((await site.get('/club/')).status).toBe(403);
    await wordpress.php(`delete_post_meta(${club.id}, 'gated');`);
    expect((await site.get('/club/')).status).toBe(200);
  });
});

describe("WordPress's other answers", () => {
  it("gives the theme's page WordPress's status and headers, but not its cookies", async () => {
    await atClub('template_redirect', `status_header(410); header('X-Robots-Tag: noarchive'); setcookie('a', 'b');`);
    const [, { status, headers, text }] = await both('/club/');
    expect([status, headers.get('x-robots-tag'), headers.get('set-cookie')]).toEqual([410, 'noarchive', null]);
    expect(text).toContain('OUR-HEADER');
  });

  it.each([
    ['a redirect', 303, null, `wp_redirect(home_url('/about/'), 303); exit;`],
    ['a streamed response', 200, 'a=b', `while (ob_get_level()) ob_end_clean(); exit('Streamed');`],
  ])('keeps the headers of %s, and its cookies only if it is not cached', async (_, status, cookie, php) => {
    await atClub('template_redirect', `header('Referrer-Policy: no-referrer'); setcookie('a', 'b'); ${php}`);
    const [, ours] = await both('/club/');
    const headers = ['referrer-policy', 'set-cookie', 'x-wp-node-visit'].map((name) => ours.headers.get(name));
    expect([ours.status, ...headers]).toEqual([status, 'no-referrer', cookie, null]);
  });

  it('passes on a download byte for byte, with its type and name', async () => {
    const send = `header('Content-Type: text/calendar'); header('Content-Disposition: attachment; filename="club.ics"');`;
    await atClub('template_redirect', `if (isset($_GET['ical'])) { ${send} exit("\\xff\\x00" . home_url('/')); }`);
    const response = await (await wordpress.frontend(PLAIN_THEME)).fetch('/club/?ical=1');
    expect(response.headers.get('content-type')).toContain('text/calendar');
    expect(response.headers.get('content-disposition')).toBe('attachment; filename="club.ics"');
    expect(Buffer.from(await response.arrayBuffer()).toString('latin1')).toBe(`\xff\x00${wordpress.url}/`);
  });

  it("serves a plugin's endpoint", async () => {
    await standIn(
      wordpress,
      `add_action('init', function () { add_rewrite_endpoint('vcard', EP_PAGES); flush_rewrite_rules(false); });
      add_action('template_redirect', function () {
        if (get_query_var('vcard', null) !== null) { header('Content-Type: text/vcard'); exit('FN:' . get_the_title()); }
      });`,
    );
    const [theirs, ours] = await both('/about/vcard/');
    expect([ours.text, ours.headers.get('content-type')]).toEqual([theirs.text, theirs.headers.get('content-type')]);
    expect(ours.text).toMatch(/^FN:\w/);
  });

  it('serves virtual pages with ID 0, and tells them apart', async () => {
    await standIn(
      wordpress,
      `add_filter('the_posts', function ($posts, $query) {
        if (!$query->is_main_query() || !str_starts_with($query->get('name'), 'virtual')) return $posts;
        $query->is_page = $query->is_singular = true;
        $query->is_404 = $query->is_single = false;
        $fields = ['ID' => 0, 'post_type' => 'page', 'post_content' => 'Made up for ' . $query->get('name'), 'filter' => 'raw'];
        return [new WP_Post((object) ($fields + ['post_date' => '2020-01-01 00:00:00']))];
      }, 10, 2);`,
    );
    const site = await wordpress.frontend(PLAIN_THEME);
    for (const name of ['virtual-a', 'virtual-b']) {
      expect(await site.get(`/${name}/`)).toMatchObject({ status: 200, text: expect.stringContaining(`for ${name}`) });
    }
  });

  it.each(['', 'while (ob_get_level()) ob_end_clean();'])('takes a fatal error for an outage: %s', async (before) => {
    await atClub('template_redirect', `${before} no_such_function();`);
    const [, ours] = await both('/club/');
    expect([ours.status, ours.headers.get('cache-control')]).toEqual([503, 'no-store']);
    expect(ours.text).not.toMatch(HIDDEN);
  });

  it('takes an answer from before plugins load for an outage', async () => {
    const site = await wordpress.frontend(PLAIN_THEME);
    await standIn(wordpress, `exit('<p>Checking your browser</p>');`);
    expect(await site.get('/club/')).toMatchObject({
      status: 503,
      text: expect.not.stringMatching(/Checking|THE-TEXT/),
    });
  });
});

describe('a site that sends all its visitors to the frontend', () => {
  const LOGIN = `add_action('template_redirect', function () { if (is_single('club')) auth_redirect(); }, 30);`;

  it.each([
    ['wp_redirect()', (url) => `wp_redirect('${url}' . $_SERVER['REQUEST_URI'], 301); exit;`],
    ['header()', (url) => `header('Location: ${url}' . $_SERVER['REQUEST_URI']); exit;`],
    ['a redirect to the home page', (url) => `wp_redirect('${url}'); exit;`],
  ])('by %s loses that redirect and no other', async (_, send) => {
    await standIn(
      wordpress,
      `add_action('template_redirect', function () { ${send(wordpress.frontendUrl)} }); ${LOGIN}`,
    );
    expect((await fromPhp(wordpress, '/about/')).headers.get('location')).toContain(wordpress.frontendUrl);
    const site = await wordpress.frontend(PLAIN_THEME);
    expect((await site.get('/about/')).status).toBe(200);
    expect((await site.get('/feed/')).text).toContain('<rss');
    expect((await site.get('/club/')).headers.get('location')).toContain(`${wordpress.url}/wp-login.php`);
  });

  it('is not a site that sends all its visitors to the login', async () => {
    await standIn(wordpress, `add_action('template_redirect', 'auth_redirect');`);
    const [, ours] = await both('/club/');
    expect(ours.headers.get('location')).toContain('/wp-login.php');
  });

  it('is not a site whose home page redirects to another page', async () => {
    const home = `add_action('template_redirect', function () { if (is_front_page()) { wp_redirect(home_url('/about/')); exit; } });`;
    await standIn(wordpress, `${home} ${LOGIN}`);
    const site = await wordpress.frontend(PLAIN_THEME);
    expect((await site.get('/')).headers.get('location')).toBe('/about/');
    expect((await site.get('/club/')).headers.get('location')).toContain('/wp-login.php');
  });

  it("by the plugin's own setting does not loop, and leaves editors alone", async () => {
    await standIn(wordpress, `add_filter('option_wp_node_settings', fn ($saved) => ['redirect' => true] + $saved);`);
    const [theirs, ours] = await both('/club/');
    expect([theirs.headers.get('location'), ours.status]).toEqual([`${wordpress.frontendUrl}/club/`, 200]);
    const cookie = await wordpress.php(
      `return LOGGED_IN_COOKIE . '=' . rawurlencode(wp_generate_auth_cookie(1, time() + 600, 'logged_in'));`,
    );
    expect((await fromPhp(wordpress, '/club/?builder-preview=1', { cookie })).text).toContain('THE-TEXT');
  });
});
