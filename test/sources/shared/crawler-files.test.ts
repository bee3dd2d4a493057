import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { useConnectedWordPress } from '../../support/connected.ts';
import { crawl, read } from '../../support/crawl.ts';

const PUBLIC = 'https://www.site.test';
const THEME = { 'views/index.njk': '{{ wp_head() }}' };
const wordpress = useConnectedWordPress();

const open = (settings = {}, theme = THEME) => wordpress.frontend(theme, { publicUrl: PUBLIC, ...settings });
const stock = (settings = {}, theme = THEME) => open({ secret: undefined, ...settings }, theme);
const idsIn = (xml: string) => xml.match(/<(guid|id)\b.*?<\/\1>|\bref="[^"]*"/g) ?? [];
const backendPagesIn = (text: string) =>
  idsIn(text)
    .reduce((rest, id) => rest.replace(id, ''), text)
    .match(new RegExp(`${wordpress.url}(?!/wp-(content|includes|login))[^"<\\s]*`, 'g'));

async function withOptions(options: Record<string, string>) {
  const swap = (values: object) =>
    wordpress.php(`$old = [];
      foreach (json_decode('${JSON.stringify(values)}', true) as $name => $value) {
        $old[$name] = get_option($name, '');
        update_option($name, $value);
      }
      delete_option('rewrite_rules');
      return $old;`);
  const old = await swap(options);
  onTestFinished(() => swap(old));
}

beforeAll(async () => {
  await wordpress.writeFile('wp-content/plugins/seo/css/map.xsl', '<?xml version="1.0"?><xsl:stylesheet/>');
  await wordpress.writeFile('notes.txt', 'Not for crawlers');
  await wordpress.writeFile(
    'wp-content/mu-plugins/others.php',
    `<?php
    add_action('init', function () {
      add_feed('podcast', function () {
        header('Content-Type: application/rss+xml; charset=ISO-8859-1');
        echo "\\n<?xml version='1.0' encoding='ISO-8859-1'?><rss><title>Caf\\xe9</title><link>" . home_url('/a/') . '</link></rss>';
      });
      if ($_SERVER['REQUEST_URI'] !== '/sitemap_index.xml') return;
      header('Content-Type: text/xml');
      header('X-Robots-Tag: noindex, follow');
      $style = preg_replace('/^http:/', '', content_url('plugins/seo/css/map.xsl'));
      exit("<?xml version='1.0'?><?xml-stylesheet type='text/xsl' href='$style'?><urlset><url><loc><![CDATA[" . home_url('/a/')
        . ']]></loc><image:loc>' . content_url('uploads/a.png') . '</image:loc></url></urlset>');
    });
    add_action('template_redirect', fn () => get_option('turn_away') && wp_redirect('${PUBLIC}' . $_SERVER['REQUEST_URI']) && exit, 1);`,
  );
  await wordpress.php(`
    $locked = get_page_by_path('where-the-bilberries-are', OBJECT, 'post')->ID;
    wp_update_post(['ID' => $locked, 'post_excerpt' => 'Hidden excerpt', 'post_date' => '2025-12-01 00:00:00']);
    wp_insert_comment(['comment_post_ID' => $locked, 'comment_author' => 'Hidden name', 'comment_content' => 'Hidden words']);
    wp_set_post_tags($locked, 'rss');
    delete_option('rewrite_rules');`);
});

describe.each([
  ['on stock WordPress', stock],
  ['with the plugin', open],
])('%s', (_, frontend) => {
  it('serves feeds with frontend links and the same ids', async () => {
    const site = await frontend();
    for (const path of ['/feed/', '/feed/atom/', '/feed/rdf/', '/category/walks/feed/']) {
      const [ours, theirs] = [await site.get(path), await fetch(wordpress.url + path)];
      expect(ours.headers.get('content-type')).toBe(theirs.headers.get('content-type').toLowerCase());
      expect(ours.text).toContain(`${PUBLIC}/`);
      expect(backendPagesIn(ours.text), path).toBeNull();
      expect(idsIn(ours.text)).toEqual(idsIn(await theirs.text()));
    }
  });

  it("keeps a protected post's content, excerpt and comments out of feeds", async () => {
    const site = await frontend();
    expect(await site.text('/feed/')).toContain('Where the bilberries are');
    for (const path of [
      '/feed/',
      '/comments/feed/',
      '/where-the-bilberries-are/feed/',
      '/where-the-bilberries-are/feed/atom/',
    ]) {
      const { status, text } = await site.get(path);
      expect([status, text.match(/Hidden|sheepfold/), backendPagesIn(text)]).toEqual([200, null, null]);
    }
  });

  it('can be crawled through the starter theme', async () => {
    const site = await frontend({}, 'theme');
    const { problems, visited } = await crawl({
      fetch: (url) =>
        url.startsWith(PUBLIC) ? site.fetch(url.slice(PUBLIC.length)) : fetch(url, { redirect: 'manual' }),
      frontend: PUBLIC,
      backend: wordpress.url,
      from: ['/wp-sitemap.xml', '/', '/about/', '/category/walks/', '/wp-sitemap-posts-post-1.xml'],
      most: 30,
    });
    expect(problems).toEqual([]);
    expect(visited).toEqual(expect.arrayContaining([`${PUBLIC}/feed/`, `${PUBLIC}/wp-sitemap-index.xsl`]));
  });
});

it('caches a feed, answers conditional requests, and purges it with any post', async () => {
  const site = await open();
  const { headers } = await site.get('/feed/');
  expect(await site.get('/feed/', { 'if-none-match': headers.get('etag') })).toMatchObject({ status: 304, hit: true });
  await site.get('/wp-sitemap-posts-post-1.xml');
  await wordpress.php(`wp_insert_post(['post_title' => 'Fresh', 'post_status' => 'publish']);`);
  await expect.poll(() => site.text('/feed/')).toContain(`<link>${PUBLIC}/fresh/</link>`);
  expect(await site.text('/wp-sitemap-posts-post-1.xml')).toContain(`<loc>${PUBLIC}/fresh/</loc>`);
});

it("serves other plugins' sitemaps, stylesheets and feeds", async () => {
  const site = await stock();
  const { text, headers } = await site.get('/sitemap_index.xml');
  expect(read(text, true).links).toEqual([`${PUBLIC}/a/`]);
  expect(text).toContain("href='/wp-content/plugins/seo/css/map.xsl'");
  expect(text).toContain(`${wordpress.url}/wp-content/uploads/a.png`);
  expect(headers.get('x-robots-tag')).toBe('noindex, follow');
  expect(await site.text('/wp-content/plugins/seo/css/map.xsl')).toContain('<xsl:stylesheet');
  for (const path of ['/feed/podcast/', '/podcast/']) {
    expect((await site.get(path)).text).toBe(
      `<?xml version='1.0' encoding='UTF-8'?><rss><title>Café</title><link>${PUBLIC}/a/</link></rss>`,
    );
  }
});

it('passes on nothing else that WordPress has', async () => {
  const site = await open();
  expect(await site.text('/tag/rss/')).toContain('<title>');
  expect((await site.get('/feed/nothing/')).status).toBe(404);
  for (const path of ['/notes.txt?feed=rss2', '/notes.txt?robots=1']) {
    expect(await site.text(path)).not.toContain('Not for crawlers');
  }
  expect((await site.get('/?feed=rss2&rest+route=/wp-node/v1/site')).status).toBe(404);
});

it('serves robots.txt, below a prefix too, unless the theme has its own', async () => {
  const site = await stock({ publicUrl: `${PUBLIC}/blog` });
  expect(await site.text('/robots.txt')).toContain('Disallow: /blog/wp-admin/\n');
  expect(await site.text('/robots.txt')).toContain(`Sitemap: ${PUBLIC}/blog/wp-sitemap.xml`);
  expect(await (await stock({}, { ...THEME, 'public/robots.txt': 'Ours' })).text('/robots.txt')).toBe('Ours');
});

it("never takes an address from the request, but does from the plugin's settings", async () => {
  const asked = { host: 'other.test', 'x-forwarded-host': 'other.test' };
  expect(await (await stock({ publicUrl: undefined })).text('/wp-sitemap.xml', asked)).toContain('<loc>/wp-sitemap-');
  const told = await open({ publicUrl: undefined });
  expect(await told.text('/wp-sitemap.xml', asked)).toContain(`<loc>${wordpress.frontendUrl}/wp-sitemap-`);
});

it('serves them under plain permalinks', async () => {
  await withOptions({ permalink_structure: '' });
  const site = await stock();
  expect(await site.text('/robots.txt')).toContain(`Sitemap: ${PUBLIC}/?sitemap=index`);
  const { links } = read(await site.text('/?sitemap=index'), true);
  for (const link of [links[0], links.at(-1), '/?feed=rss2&cat=1', '/?feed=comments-rss2']) {
    const { status, text } = await site.get(link.replace(PUBLIC, '').replaceAll('&amp;', '&'));
    expect([link, status, text.slice(0, 5), backendPagesIn(text)]).toEqual([link, 200, '<?xml', null]);
  }
});

it('has feeds and sitemaps through the plugin where WordPress turns visitors away', async () => {
  await withOptions({ turn_away: '1' });
  const site = await open();
  expect(await site.text('/feed/')).toContain('<rss');
  expect(await site.text('/wp-sitemap.xml')).toContain('<sitemapindex');
  expect((await (await stock()).get('/feed/')).status).toBe(404);
});

it('redirects to an icon whose name is not ASCII', async () => {
  const icon = await wordpress.php(`return wp_insert_attachment(['post_mime_type' => 'image/png'], '図.png');`);
  await withOptions({ site_icon: String(icon) });
  expect((await (await stock()).get('/favicon.ico')).headers.get('location')).toMatch(/\/%E5%9B%B3\.png$/);
});

it('leads to wp-admin, uploads and the icon', async () => {
  const icon = await wordpress.php(`return get_posts(['post_type' => 'attachment'])[0]->ID;`);
  await withOptions({ site_icon: String(icon) });
  const site = await stock();
  const answer = async (path: string) => {
    const { status, headers } = await site.get(path);
    return `${status} ${headers.get('location')?.replace(wordpress.url, 'WP')}`;
  };
  expect(await answer('/wp-admin')).toBe('302 WP/wp-admin/');
  expect(await answer('/wp-admin/post.php?post=1')).toBe('302 WP/wp-admin/post.php?post=1');
  expect(await answer('/wp-login.php?action=lostpassword')).toBe('302 WP/wp-login.php?action=lostpassword');
  expect(await answer('/wp-content/uploads/2020/a.png')).toBe('301 WP/wp-content/uploads/2020/a.png');
  expect(await answer('/favicon.ico')).toMatch(/^302 WP\/wp-content\/uploads\//);
  expect(await answer('/about/trackback/')).toBe(`302 ${PUBLIC}/about/`);
  expect(await answer('/wp-content/uploads/a.php')).toBe('404 undefined');
  expect((await (await stock({ publicUrl: wordpress.url })).get('/wp-admin/')).status).toBe(404);
});

it("keeps a Query Loop's pagination on its page", async () => {
  await wordpress.php(`wp_insert_post(['post_type' => 'page', 'post_title' => 'Loop', 'post_status' => 'publish', 'post_content' =>
    '<!-- wp:query {"queryId":3,"query":{"perPage":1,"inherit":false}} --><!-- wp:query-pagination-next /--><!-- /wp:query -->']);`);
  const site = await stock({}, { 'views/index.njk': '{{ the_content() }}' });
  expect(read(await site.text('/loop/')).links).toEqual([`${PUBLIC}/loop/?query-3-page=2`]);
});

it('lets other sites embed a post', async () => {
  const site = await stock();
  const discovery = read(await site.text('/about/')).links.find((link) => link.includes('oembed'));
  const { html } = JSON.parse(await site.text(discovery.replace(PUBLIC, '')));
  expect(html).toContain(`src="${PUBLIC}/about/embed/`);
  const card = await site.get('/about/embed/');
  expect([card.status, backendPagesIn(card.text)]).toEqual([200, null]);
  expect(card.headers.get('content-security-policy')).toBe('frame-ancestors *');
  expect((await site.get('/wp-json/oembed/1.0/embed?url=https://other.test/about/')).status).toBe(404);
});
