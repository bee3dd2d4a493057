import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { useConnectedWordPress } from '../../support/connected.ts';
import { lockstepTo } from '../../support/round-trips.ts';
import { standIn, usePlainTheme } from '../../support/stand-ins.ts';
import { composer } from '../../support/theme.ts';
import { publish, submit } from '../../support/visitors.ts';

const wordpress = useConnectedWordPress();
usePlainTheme(wordpress);
const ids = {};

/** A plugin that makes everything French if `isFrench` holds, and writes French URLs with `toFrench`. */
const languagePlugin = (isFrench, toFrench) => `
  function in_french() { return ${isFrench}; }
  function to_french($url) { $home = get_option('home'); return ${toFrench}; }
  $french = fn ($hook, $make) => add_filter($hook, fn ($value, ...$more) => in_french() ? $make($value, ...$more) : $value, 10, 2);
  $french('locale', fn () => 'fr_FR');
  $french('option_blogname', fn () => 'Le site');
  $french('gettext_with_context', fn ($text) => $text === 'Search' ? 'Rechercher' : $text);
  $french('home_url', fn ($url, $path) => $path === '/' && did_action('template_redirect') ? to_french($url) : $url);
  foreach (['year_link', 'month_link', 'search_link'] as $hook) $french($hook, fn ($url) => to_french($url));
  $french('theme_mod_nav_menu_locations', fn () => ['primary' => ${ids.menu}]);
  $french('get_search_form', fn ($form) => str_replace('</form>', '<input type="hidden" name="lang" value="fr"></form>', $form));
  add_action('init', function () { if (in_french()) $GLOBALS['wp_locale']->month['01'] = 'janvier'; });
  add_action('pre_get_posts', fn ($query) => in_french() && !$query->is_main_query() && in_array('post', (array) $query->get('post_type'))
    && $query->set('meta_key', 'french'));
  add_filter('query_vars', fn ($names) => [...$names, 'lang']);
  add_filter('redirect_canonical', '__return_false');
  add_action('wp_head', fn () => printf('<link rel="alternate" hreflang="en" href="%s"><link rel="alternate" hreflang="fr" href="%s">',
    $url = get_option('home') . (is_page('about') ? '/about/' : '/'), esc_url(to_french($url))));`;

const byFolder = () =>
  `${languagePlugin(`str_starts_with($_SERVER['REQUEST_URI'] ?? '', '/fr/')`, `str_replace($home, "$home/fr", $url)`)}
  add_filter('option_rewrite_rules', fn ($rules) => ['^fr/?$' => 'index.php', '^fr/(.+?)/?$' => 'index.php?pagename=$matches[1]'] + (array) $rules);`;
const byQuery = () => languagePlugin(`($_GET['lang'] ?? '') === 'fr'`, `add_query_arg('lang', 'fr', $url)`);
const byDomain = () =>
  languagePlugin(`$_SERVER['HTTP_HOST'] === 'fr.cms.test'`, `str_replace($home, 'http://fr.cms.test', $url)`);

const THEME = {
  'theme.ts': `export default { menus: { primary: 'Primary' }, share: { stamp: () => Math.random() } };`,
  'lang/fr_FR.po': [
    'Welcome=Bienvenue',
    'Temporarily unavailable=Indisponible',
    'Your form was not sent=Pas envoye',
    'Too many wrong passwords. Try again in %d min.=Encore %d min',
  ]
    .map((pair) => pair.replace(/(.*)=(.*)/, 'msgid "$1"\nmsgstr "$2"\n'))
    .join('\n'),
  'views/index.njk': '{% include "page-facts" %}',
};
const SITE = 'http://www.test';
const open = (view, settings, files) =>
  wordpress.frontend(
    { ...THEME, 'views/page-facts.njk': view, ...files },
    { publicUrl: SITE, domains: { 'http://fr.cms.test': 'http://fr.test' }, ...settings },
  );
const textAt = async (site, url) => (await (await site.app.fetch(new Request(url))).text()).trim();

beforeAll(async () => {
  ids.english = (await publish(wordpress, { post_title: 'Latest' })).id;
  ids.french = (
    await publish(wordpress, { post_title: 'Billet', post_date: '2001-01-05 10:00:00', meta_input: { french: 1 } })
  ).id;
  ids.menu = await wordpress.php(`$menu = wp_create_nav_menu('French');
    wp_update_nav_menu_item($menu, 0, ['menu-item-title' => 'Autre', 'menu-item-url' => '#switch', 'menu-item-status' => 'publish']);
    return $menu;`);
});

describe.each([
  ['folder', byFolder, (path) => `${SITE}/fr${path}`],
  ['query', byQuery, (path) => `${SITE}${path}?lang=fr`],
  ['domain', byDomain, (path) => `http://fr.test${path}`],
])('with languages by %s', (_, plugin, inFrench) => {
  it("all of a page is in the page's language", async () => {
    await standIn(wordpress, plugin());
    const facts = {
      'language_attributes()': ['lang="en-US"', 'lang="fr-FR"'],
      'bloginfo("name")': ['Contour', 'Le site'],
      '__("Welcome")': ['Welcome', 'Bienvenue'],
      [`get_the_date("F", ${ids.french})`]: ['January', 'janvier'],
      'home_url("/")': [`${SITE}/`, inFrench('/')],
      'get_month_link(2001, 1)': [`${SITE}/2001/01/`, inFrench('/2001/01/')],
      'get_search_link("a")': [`${SITE}/search/a/`, inFrench('/search/a/')],
      'get_posts({ numberposts: 1 })[0].post_title': ['Latest', 'Billet'],
      [`get_the_title(${ids.english})`]: ['Latest', 'Latest'],
      '"Autre" in wp_nav_menu(theme_location="primary") | string': ['false', 'true'],
      '"Rechercher" in get_search_form() | string': ['false', 'true'],
      '\'name="lang" value="fr"\' in get_search_form() | string': ['false', 'true'],
    };
    const site = await open(
      Object.keys(facts)
        .map((code) => `{{ ${code} }}`)
        .join('\n'),
    );
    for (const [at, url] of [`${SITE}/about/`, inFrench('/about/'), `${SITE}/`, inFrench('/')].entries()) {
      expect((await textAt(site, url)).split('\n')).toEqual(Object.values(facts).map((both) => both[at % 2]));
    }
  });

  it('the starter theme links to the other language, and names no URL of WordPress', async () => {
    await standIn(wordpress, plugin());
    const site = await wordpress.frontend('theme', {
      publicUrl: SITE,
      domains: { 'http://fr.cms.test': 'http://fr.test' },
    });
    const html = await textAt(site, inFrench('/about/'));
    expect(html).toContain(`<a href="${SITE}/about/" lang="en" hreflang="en">English</a>`);
    expect(html).toContain(`<a href="${inFrench('/about/')}" lang="fr" hreflang="fr" aria-current="true">Français</a>`);
    expect(html).not.toContain('cms.test');
  });

  it('cached data is shared within a language, and an edit reaches it', async () => {
    await standIn(wordpress, plugin());
    const Recent = composer(`static views = ['page-facts']; static cache = { key: 'site' };
      async with() { return { title: (await this.wp.get_posts({ numberposts: 1 }))[0].post_title, made: Math.random() }; }`);
    const site = await open(
      '{{ title }} {{ made }} {% cache "name" %}{{ bloginfo("name") }} {{ stamp() }}{% endcache %}',
      {},
      { 'composers/Recent.ts': Recent },
    );
    const texts = [];
    for (const url of [`${SITE}/about/`, inFrench('/about/'), `${SITE}/`, inFrench('/')])
      texts.push(await textAt(site, url));
    expect(texts).toEqual([
      expect.stringMatching(/^Latest.*Contour/),
      expect.stringMatching(/^Billet.*Le site/),
      texts[0],
      texts[1],
    ]);

    const rename = (title) => wordpress.php(`wp_update_post(['ID' => ${ids.french}, 'post_title' => '${title}']);`);
    await rename('Neuf');
    onTestFinished(() => rename('Billet'));
    expect(await textAt(site, inFrench('/about/'))).toMatch(/^Neuf/);
  });
});

it('a Host header that is not configured gets the main domain', async () => {
  await standIn(wordpress, byDomain());
  const site = await open('{{ get_locale() }} {{ home_url("/") }}');
  for (const host of ['other.test', 'fr.cms.test'])
    expect(await textAt(site, `http://${host}/about/`)).toBe(`en_US ${SITE}/`);
});

it('a menu that a plugin changes for each page is right on each', async () => {
  await standIn(
    wordpress,
    `add_filter('wp_get_nav_menu_items', function ($items) {
    foreach ($items as $item) $item->url = home_url('/twin' . $_SERVER['REQUEST_URI']);
    return $items;
  });`,
  );
  const site = await open('{{ wp_nav_menu(menu="french") }}');
  for (const path of ['/about/', '/club/']) expect(await site.text(path)).toContain(`href="${SITE}/twin${path}"`);
});

it("one visitor's redirect by browser language is not another's", async () => {
  await standIn(
    wordpress,
    `add_action('template_redirect', function () {
    if (!is_home()) return;
    header('Vary: Accept-Language');
    wp_redirect(home_url('/' . ($_SERVER['HTTP_ACCEPT_LANGUAGE'] ?? 'en') . '/'));
    exit;
  });`,
  );
  const site = await open('');
  for (const language of ['fr', 'de', 'fr']) {
    const { headers } = await site.get('/', { 'accept-language': language });
    expect([headers.get('location'), headers.get('cache-control')]).toEqual([
      `${SITE}/${language}/`,
      'private, no-store',
    ]);
  }
});

it("wp-node's own messages are in the page's language", async () => {
  await standIn(wordpress, byQuery());
  const { path } = await publish(wordpress, { post_type: 'page', post_title: 'Locked', post_password: 'word' });
  const site = await open('{{ the_content() }}');
  const guesses = [];
  for (let count = 0; count < 11; count += 1)
    guesses.push(await submit(site, `${path}?lang=fr`, { post_password: 'no' }));
  expect(guesses.at(-1).text).toContain('Encore 10 min');

  await wordpress.offline();
  onTestFinished(wordpress.online);
  expect(await site.text('/about/?lang=fr')).toMatch(/lang="fr-FR".*Indisponible/s);
  expect(await site.text('/about/')).toMatch(/lang="en".*Temporarily unavailable/s);
  expect((await submit(site, '/about/?lang=fr', { a: 1 })).text).toContain('Pas envoye');
});

it('a site with one language makes no request for it', async () => {
  const proxy = await lockstepTo(wordpress.url);
  const site = await open('{{ bloginfo("name") }} {{ get_language_links() | length }}', { url: proxy.url });
  const rounds = await proxy.roundsOf(async () => expect(await site.text('/about/')).toBe('Contour 0'));
  expect(rounds.flat().filter((request) => !JSON.stringify(request).includes('.css'))).toHaveLength(1);
});
