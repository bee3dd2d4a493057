// What the template tags do where PHP has no answer to compare, or is meant to have another.

import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { frontend, openFrontend } from '../support/frontend.ts';
import { composer } from '../support/theme.ts';
import { useWordPress } from '../support/wordpress.ts';
import { type Call, credentials, type Ids, NODE_THEME, prepareSite, toHeaders, wp } from './support/index.ts';

const wordpress = useWordPress();
let id: Ids;
let visitor: Awaited<ReturnType<typeof openFrontend>>;

/** What the calls answer on a page. One that throws answers `{ error }`. */
async function ask(calls: Call[], path = '/about/', site = visitor) {
  return JSON.parse(await site.text(path, toHeaders(calls))).answers;
}

beforeAll(async () => {
  id = await prepareSite(wordpress);
  await wordpress.php(`
    update_post_meta(${id.post.classic}, '_acf', ['grade' => 3, 'next' => ['url' => home_url('/about/')]]);
    update_term_meta(${id.term.maps}, '_acf', ['scale' => '1:25000']);
    update_user_meta(2, '_acf', ['pace' => 'slow']);
  `);
  visitor = await openFrontend(wordpress.url, NODE_THEME);
});
afterAll(() => visitor.close());

test.for<[string, Call]>([
  ['meta_key', wp.get_posts({ meta_key: 'distance' })],
  ['rand', wp.get_posts({ orderby: 'rand' })],
  ['draft', wp.get_posts({ post_status: 'draft' })],
  ['book', wp.get_posts({ post_type: 'book' })],
  ['id=>parent', wp.get_posts({ fields: 'id=>parent' })],
  ['parent', wp.get_posts({ post_parent: 5 })],
  ['genre', wp.get_posts({ tax_query: [{ taxonomy: 'genre', terms: 1 }] })],
  ['EXISTS', wp.get_posts({ tax_query: [{ taxonomy: 'category', operator: 'EXISTS' }] })],
  ['two conditions on "post_tag"', wp.get_posts({ tag__in: [1, 2], tag_id: 3 })],
  ['dayofweek', wp.get_posts({ date_query: [{ dayofweek: 1 }] })],
  ['last week', wp.get_posts({ date_query: [{ after: 'last week' }] })],
  ['a month without a year', wp.get_posts({ monthnum: 5 })],
  ['meta_value', wp.get_pages({ meta_value: 'x' })],
  ['login', wp.get_pages({ authors: 'admin' })],
  ['pad_counts', wp.get_terms({ taxonomy: 'category', pad_counts: true })],
  ['genre', wp.get_terms('genre')],
  ['show_date', wp.wp_list_pages({ show_date: 'modified' })],
  ['feed', wp.wp_list_categories({ feed: 'RSS' })],
  ['walker', wp.wp_nav_menu({ walker: 'Own' })],
  ['hold', wp.get_comments({ status: 'hold' })],
  ['user_email', wp.get_the_author_meta('user_email')],
  ['login', wp.get_user_by('login', 'admin')],
  ['default image', wp.get_avatar(2, 96, 'retro')],
  ['force_default', wp.get_avatar_url(2, { force_default: true })],
  ['icon', wp.wp_get_attachment_image(1, 'thumbnail', true)],
  ['admin_email', wp.get_option('admin_email')],
  ['version', wp.get_bloginfo('version')],
  ['an options page', wp.get_field('phone', 'option')],
])('what REST cannot honour is an error that names %s', async ([name, call]) => {
  const [{ error }] = await ask([call]);
  expect(error).toMatch(/^UnsupportedError: /);
  expect(error).toContain(name);
});

test('a post has shorthands', async () => {
  const site = await frontend(wordpress.url, {
    'views/index.njk': `{{ post.title() }}|{{ post.permalink() }}|{{ post.excerpt(3) }}|{{ post.hasThumbnail() }}
      {{ post.excerpt() | string == get_the_excerpt() | string }} {{ post.thumbnail('thumbnail') }}{{ post.content() }}`,
  });
  const html = await site.text('/pencil-notebook/');
  expect(html).toMatch(/^Pencil &#038; notebook\|\/pencil-notebook\/\|Ink runs and&hellip;\|true\s+true <img /);
  expect(html).toContain('autumn-moor-150x150.jpg');
  expect(html).toContain('<p>Ink runs and batteries fade');
});

test('a composer walks the loop with a cursor of its own', async () => {
  const site = await frontend(wordpress.url, {
    'views/index.njk': '{{ days }} {{ get_the_date("j") }}',
    'composers/Index.ts': composer(`with() {
      const days = [];
      const step = () => (this.wp.the_post(), days.push(this.wp.get_the_date('j')));
      step();
      this.wp.rewind_posts();
      while (this.wp.have_posts()) step();
      return { days };
    }`),
  });
  expect(await site.text('/2024/05/')).toBe('25,25,11 25');
});

test('get_the_content() is rendered, and in a list stops at the marker', async () => {
  const [html] = await ask([wp.get_the_content(null, false, id.post.classic)]);
  expect(html).toMatch(
    /^<p>A teaser that isn&#8217;t long.<\/p>\s*<p> ?<a href="\/classic\/#more-\d+".*>Read on<\/a><\/p>$/,
  );
});

test('a protected post shows only a form that posts to its own address', async () => {
  const [form, content] = await ask([wp.get_the_password_form(), wp.the_content()], '/where-the-bilberries-are/');
  expect(form).toContain('action="/where-the-bilberries-are/"');
  expect(content).toBe(form);
});

test("a format's archive can be shown by the posts' archive view", async () => {
  const [views] = await ask([wp.template_hierarchy()], '/type/quote/');
  expect(views.slice(-4)).toEqual(['taxonomy', 'archive-post', 'archive', 'index']);
});

test("the addresses of WordPress itself stay WordPress's", async () => {
  expect(await ask([wp.site_url(), wp.get_bloginfo('wpurl'), wp.get_option('siteurl')])).toEqual(
    Array(3).fill(wordpress.url),
  );
});

test('without an Application Password, a menu is the list of pages', async () => {
  const [has, menu, pages] = await ask([
    wp.has_nav_menu('primary'),
    wp.wp_nav_menu({ theme_location: 'primary' }),
    wp.wp_page_menu(),
  ]);
  expect([has, menu]).toEqual([false, pages]);
  expect(menu).toContain('href="/guides/packing/"');
});

test('api() reads any route of the site, and no other site', async () => {
  const answers = await ask([
    wp.api('/wp/v2/pages', { slug: ['about'], _fields: 'id' }),
    wp.api('wp-json/wp/v2/types/trail?_fields=slug'),
    wp.api('/no/such/route'),
    wp.api(`${wordpress.url}/wp-json/`),
  ]);
  expect(answers).toEqual([
    [{ id: id.post.about }],
    { slug: 'trail' },
    { error: expect.stringContaining('rest_no_route') },
    { error: expect.stringContaining('Give a route') },
  ]);
});

test("get_field() and get_fields() read a post's, a term's or a user's fields", async () => {
  const calls = [
    wp.get_field('grade'),
    wp.get_field('missing'),
    wp.get_fields(),
    wp.get_fields(id.post.untitled),
    wp.get_field('scale', `category_${id.term.maps}`),
    wp.get_field('scale', `term_${id.term.maps}`),
    wp.get_field('scale', wp.get_term(id.term.maps)),
    wp.get_fields('user_2'),
  ];
  const fields = { grade: 3, next: { url: '/about/' } };
  const scales = Array(3).fill('1:25000');
  expect(await ask(calls, '/classic/')).toEqual([3, null, fields, false, ...scales, { pace: 'slow' }]);
});

describe.for(['', 'https://www.example.com'])('with the public address "%s"', (publicUrl) => {
  test('links in content lead to the frontend, and files stay where they are', async () => {
    const home = wordpress.url;
    const uploads = `${home}/wp-content/uploads`;
    const moved = [
      [`<a href="${home}/about/#team">`, `<a href="${publicUrl}/about/#team">`],
      [`<a class=x href='${home}/?s=a&amp;paged=2' id='y'>`, `<a class=x href="${publicUrl}/?s=a&amp;paged=2" id='y'>`],
      [`<a href=${home}/bare/>`, `<a href="${publicUrl}/bare/">`],
      [`<a href=${home}/bare title="t">`, `<a href="${publicUrl}/bare" title="t">`],
      [`<a HREF = "${home}">`, `<a href="${publicUrl}/">`],
      [`<a href="${home.replace('http:', '')}/no-scheme/">`, `<a href="${publicUrl}/no-scheme/">`],
      ['<a href="/relative/">', `<a href="${publicUrl}/relative/">`],
      [
        '<source srcset="/wp-content/uploads/a.jpg 1x,/wp-content/uploads/b.jpg 2x">',
        `<source srcset="${uploads}/a.jpg 1x,${uploads}/b.jpg 2x">`,
      ],
    ];
    const kept = [
      `<a href='${uploads}/card.pdf'>`,
      `<source srcset="${uploads}/a.jpg 300w, ${uploads}/w_1,h_2/b.jpg 600w">`,
      `<a href="${home}/wp-admin/">`,
      `<a href="${home}0/another-port/">`,
      '<a href="https://elsewhere.example/about/">',
      '<a href="#top">',
      `<code>${home}/about/</code>`,
    ];
    const content = `<!-- wp:html -->${[...moved.map(([html]) => html), ...kept].join('\n')}<!-- /wp:html -->`;
    const post = await wordpress.php<number>(
      `return wp_insert_post(['post_status' => 'publish', 'post_content' => <<<'HTML'\n${content}\nHTML]);`,
    );

    const site = await frontend(wordpress.url, NODE_THEME, { publicUrl: publicUrl || undefined });
    const [html, link] = await ask([wp.get_the_content(null, false, post), wp.get_permalink()], '/about/', site);
    expect(html.split('\n')).toEqual([...moved.map(([, expected]) => expected), ...kept]);
    expect(link).toBe(`${publicUrl}/about/`);
  });
});

test('an Application Password shows nothing that is unpublished', async () => {
  const site = await frontend(wordpress.url, NODE_THEME, await credentials(wordpress));
  const slugs = ['unfinished', 'secret-page', 'where-the-hut-key-is-kept', 'plans-for-next-year'];
  const hidden = slugs.map((slug) => id.post[slug]);

  const [items, menu, found, byPath, pages, asked, ...posts] = await ask(
    [
      wp.wp_get_nav_menu_items('unpublished'),
      wp.wp_nav_menu({ menu: 'unpublished' }),
      wp.get_posts({ post_type: 'any', include: [...hidden, id.post.about], fields: 'ids' }),
      wp.get_page_by_path('secret-page'),
      wp.wp_list_pages(),
      wp.api('/wp/v2/pages', { status: 'private' }),
      ...hidden.map((post) => wp.get_post(post)),
    ],
    '/about/',
    site,
  );
  expect(items.map((item) => item.title)).toEqual(['About']);
  expect(menu.match(/<li/g)).toHaveLength(1);
  expect(found).toEqual([id.post.about]);
  expect(pages).toContain('About');
  expect(pages).not.toMatch(/Secret|Unfinished/);
  expect(asked).toEqual({ error: expect.stringContaining('rest_invalid_param') });
  expect([byPath, ...posts]).toEqual(Array(5).fill(null));

  for (const path of ['/secret-page/', `/?page_id=${id.post.unfinished}`, '/where-the-hut-key-is-kept/']) {
    expect((await site.get(path, toHeaders([]))).status).toBe(404);
  }
});
