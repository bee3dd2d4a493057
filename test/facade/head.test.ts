import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { useConnectedWordPress } from '../support/connected.ts';
import { read } from '../support/crawl.ts';

const PUBLIC = 'https://www.site.test';
const wordpress = useConnectedWordPress();

async function heads(settings: object) {
  const site = await wordpress.frontend({ 'views/index.njk': '{{ wp_head() }}' }, { publicUrl: PUBLIC, ...settings });
  return async (path: string) => {
    const text = await site.text(path);
    return { ...read(text).head, text };
  };
}

async function withOption(name: string, value: number) {
  await wordpress.php(`update_option('${name}', ${value});`);
  onTestFinished(() => wordpress.php(`update_option('${name}', ${1 - value});`));
}

beforeAll(async () => {
  // The fields and the route are those that Yoast SEO adds to REST.
  await wordpress.writeFile(
    'wp-content/mu-plugins/seo.php',
    `<?php
    if (!get_option('seo')) return;
    function seo_head($url) {
      return '<title>By SEO</title><meta name="description" content="Theirs" /><meta name="robots" content="index, follow" />'
        . "<link rel='canonical' href='$url' /><meta property='og:url' content='$url' /><meta property='og:title' content='Shared' />"
        . '<script type="application/ld+json">' . json_encode(['@id' => "$url#page"]) . '</script>';
    }
    add_action('wp_head', fn () => print(seo_head(home_url($_SERVER['REQUEST_URI']))), 1);
    add_action('rest_api_init', function () {
      $field = fn ($link) => ['get_callback' => fn ($record) => seo_head($link($record['id']))];
      register_rest_field(['post', 'page'], 'yoast_head', $field('get_permalink'));
      register_rest_field('category', 'yoast_head', $field('get_category_link'));
      register_rest_field('user', 'yoast_head', $field('get_author_posts_url'));
      register_rest_route('yoast/v1', 'get_head', [
        'callback' => fn ($request) => ['html' => seo_head($request['url']), 'status' => 200],
        'permission_callback' => '__return_true',
      ]);
    });`,
  );
  await wordpress.php(`
    $id = wp_insert_post(['post_title' => 'Fish & "chips"', 'post_name' => 'fish', 'post_status' => 'publish',
      'post_excerpt' => 'Salt <b>&amp;</b> "vinegar"', 'post_content' => 'One<!--nextpage-->Two']);
    set_post_thumbnail($id, get_posts(['post_type' => 'attachment'])[0]->ID);
    wp_update_post(['ID' => get_page_by_path('where-the-bilberries-are', OBJECT, 'post')->ID, 'post_excerpt' => 'Hidden']);
    wp_update_term(get_cat_ID('Walks'), 'category', ['description' => 'On foot.']);`);
});

describe.each([
  ['on stock WordPress', { secret: undefined }],
  ['with the plugin', {}],
])('%s', (_, settings) => {
  it('describes a post', async () => {
    const head = await heads(settings);
    const post = await head('/fish/?unknown=1');
    expect(post).toMatchObject({
      description: ['Salt & "vinegar"'],
      canonical: [`${PUBLIC}/fish/`],
      'og:title': ['Fish & “chips”'],
      'og:type': ['article'],
      'og:image': [expect.stringContaining(`${wordpress.url}/wp-content/uploads/`)],
    });
    expect(post.alternate).toEqual(expect.arrayContaining([`${PUBLIC}/feed/`, `${PUBLIC}/fish/feed/`]));
    expect(new Set(post.alternate).size).toBe(post.alternate.length);
    expect((await head('/fish/2/')).canonical).toEqual([`${PUBLIC}/fish/2/`]);
    expect((await head('/where-the-bilberries-are/')).text).not.toMatch(/Hidden|sheepfold/);
  });

  it('gives each list its own address', async () => {
    const head = await heads(settings);
    for (const path of ['/', '/page/2/', '/category/walks/', '/author/field-desk/', '/2024/05/', '/trails/']) {
      expect(await head(path)).toMatchObject({ canonical: [PUBLIC + path], 'og:url': [PUBLIC + path] });
    }
    expect((await head('/category/walks/')).description).toEqual(['On foot.']);
    expect(await head('/nothing-here/')).not.toHaveProperty('canonical');
  });

  it('says noindex where WordPress would', async () => {
    const head = await heads(settings);
    expect((await head('/')).robots).toEqual(['max-image-preview:large']);
    expect((await head('/?s=ridge')).robots).toEqual([expect.stringContaining('noindex, follow')]);
    await withOption('blog_public', 0);
    expect((await (await heads(settings))('/')).robots).toEqual(['noindex, nofollow']);
  });

  it("uses an SEO plugin's tags, once, and adds what it leaves out", async () => {
    await withOption('seo', 1);
    const head = await heads(settings);
    for (const path of ['/fish/', '/', '/category/walks/', '/author/field-desk/']) {
      const found = await head(path);
      expect(found).toMatchObject({
        title: ['By SEO'],
        description: ['Theirs'],
        canonical: [PUBLIC + path],
        'og:url': [PUBLIC + path],
        'og:title': ['Shared'],
        'og:description': ['Theirs'],
      });
      expect(found.text.replaceAll('\\/', '/')).toContain(`{"@id":"${PUBLIC}${path}#page"}`);
    }
    expect(await head('/page/2/')).toMatchObject({ canonical: [`${PUBLIC}/page/2/`], description: ['Theirs'] });
  });
});
