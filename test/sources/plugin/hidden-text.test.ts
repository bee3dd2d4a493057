import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { useConnectedWordPress } from '../../support/connected.ts';
import { PLAIN_THEME, standIn, usePlainTheme } from '../../support/stand-ins.ts';
import { publish } from '../../support/visitors.ts';

const wordpress = useConnectedWordPress();
const club = usePlainTheme(wordpress);
const open = async (path, views = {}) => (await wordpress.frontend({ ...PLAIN_THEME, ...views })).get(path);

const EXCERPT_FROM_GET_POSTS = '{% for post in get_posts(name="club") %}{{ the_excerpt() }}{% endfor %}';

/** As membership plugins do, it stands aside while an excerpt is made, and hides that where it is printed. */
const membership = () => `$is_paid = fn () => get_the_ID() === ${club.id};
  add_filter('the_content', fn ($text) => $is_paid() && !doing_filter('get_the_excerpt') ? 'Members only' : $text);
  add_filter('the_excerpt', fn ($text) => $is_paid() ? 'Members only' : $text);`;

describe("a members' post", () => {
  it.each([
    ['its own page and head', '/club/', undefined],
    ["a list's excerpts", '/2001/', undefined],
    ["a list's content", '/2001/', '{% for post in posts %}{{ the_content() }}{{ post.post_content }}{% endfor %}'],
    ['post.excerpt()', '/2001/', '{{ posts[0].excerpt() }}'],
    [
      'get_posts',
      '/about/',
      '{% for post in get_posts(name="club") %}{{ the_excerpt() }}{{ the_content() }}{% endfor %}',
    ],
  ])('is not quoted in %s', async (_, path, view) => {
    const views = view ? { 'views/index.njk': view } : {};
    expect((await open(path, views)).text).toContain('THE-TEXT');
    await standIn(wordpress, membership());
    const { text } = await open(path, views);
    expect(text).toContain('Members only');
    expect(text).not.toContain('THE-TEXT');
  });

  it('is not quoted in get_posts() if its filter is added only at template_redirect', async () => {
    await standIn(wordpress, `add_action('template_redirect', function () { ${membership()} });`);
    const { text } = await open('/about/', { 'views/index.njk': EXCERPT_FROM_GET_POSTS });
    expect(text.trim()).toBe('Members only');
  });

  const BETWEEN_LOOP_HOOKS = `$hide = fn () => 'Members only';
    add_action('loop_start', fn () => add_filter('the_excerpt', $hide));
    add_action('loop_end', fn () => remove_filter('the_excerpt', $hide));`;

  it.each([
    [
      'a list, by in_the_loop()',
      '/2001/',
      `add_filter('the_excerpt', fn ($text) => in_the_loop() ? 'Members only' : $text);`,
    ],
    ['a list, from loop_start to loop_end', '/2001/', BETWEEN_LOOP_HOOKS],
    ['the next post, from loop_start to loop_end', undefined, BETWEEN_LOOP_HOOKS],
  ])('has its excerpt hidden in %s', async (_, path, php) => {
    const earlier = () => publish(wordpress, { post_title: 'Earlier', post_date: '2000-01-01 00:00:00' });
    await standIn(wordpress, php);
    const views = { 'views/single.njk': '{{ get_next_post().excerpt() }}' };
    const { text } = await open(path ?? (await earlier()).path, views);
    expect(text).toContain('Members only');
    expect(text).not.toContain('THE-TEXT');
  });

  it.each([
    ['comments_array in the loop', `add_filter('comments_array', fn ($all) => in_the_loop() ? [] : $all);`],
    [
      'wp_list_comments_args',
      `add_filter('wp_list_comments_args', fn ($args) => ['callback' => fn () => print 'Members only'] + $args);`,
    ],
    ['comments_array', `add_filter('comments_array', '__return_empty_array');`],
    ['comments_template', `add_filter('comments_template', fn () => __DIR__ . '/parts/none.php');`],
  ])('has no comments after %s, however many they are', async (hook, php) => {
    const long = await publish(wordpress, { post_title: hook });
    await wordpress.php(
      `foreach (range(0, 100) as $_) wp_insert_comment(['comment_post_ID' => ${long.id}, 'comment_content' => 'THE-COMMENT']);`,
    );
    for (const { path } of [club, long]) expect((await open(path)).text).toContain('THE-COMMENT');
    await standIn(wordpress, php, { 'none.php': '' });
    for (const { path } of [club, long]) expect((await open(path)).text).not.toContain('THE-COMMENT');
  });
});

it('keeps the comments if wp_list_comments_args changes only their look', async () => {
  await standIn(wordpress, `add_filter('wp_list_comments_args', fn ($args) => ['avatar_size' => 16] + $args);`);
  expect((await open('/club/')).text).toContain('THE-COMMENT');
});

it('gives records even if a plugin refuses the home page', async () => {
  await standIn(wordpress, `add_action('template_redirect', fn () => is_front_page() && wp_die('Closed', '', 403));`);
  expect((await open('/about/', { 'views/index.njk': EXCERPT_FROM_GET_POSTS })).text).toContain('THE-TEXT');
});

describe('under a block theme', () => {
  beforeAll(async () => {
    await wordpress.writeFile('wp-content/themes/blocks/style.css', '/* Theme Name: Blocks */');
    await wordpress.writeFile('wp-content/themes/blocks/templates/index.html', '<!-- wp:post-content /-->');
    await wordpress.php(`switch_theme('blocks');`);
    await fetch(wordpress.url);
  });
  afterAll(async () => {
    await wordpress.php(`switch_theme('plain');`);
    await fetch(wordpress.url);
  });

  it.each([
    ['core/post-content', '/club/', '{{ the_content() }}', 'THE-TEXT'],
    ['core/post-excerpt', '/2001/', '{% for post in posts %}{{ the_excerpt() }}{% endfor %}', 'THE-TEXT'],
    ['core/comments', '/club/', '{{ wp_list_comments() }}', 'THE-COMMENT'],
  ])('a filter on %s may hide text, and adds no markup', async (block, path, view, hidden) => {
    const withFilter = async (html) => {
      await standIn(wordpress, `add_filter('render_block_${block}', fn ($html) => ${html});`);
      return open(path, { 'views/index.njk': view });
    };
    const wrapped = await withFilter(`"<aside>$html</aside>"`);
    expect(wrapped.text).toContain(hidden);
    expect(wrapped.text).not.toContain('<aside>');
    expect(await withFilter(`'Members only'`)).toMatchObject({
      status: 200,
      text: expect.not.stringContaining(hidden),
    });
  });
});

it('gives a type without pages only if REST gives it to a visitor, or the site allows it', async () => {
  await standIn(
    wordpress,
    `add_action('init', function () {
      class Closed extends WP_REST_Posts_Controller { function get_items_permissions_check($request) { return false; } }
      register_post_type('enquiry', ['show_in_rest' => true, 'rest_controller_class' => 'Closed']);
      foreach (['notice', 'memo'] as $type) register_post_type($type, ['show_in_rest' => true]);
      foreach (['order', 'faq_item'] as $type) register_post_type($type);
    });
    add_filter('rest_prepare_memo', function ($response) { unset($response->data['content']); return $response; });
    add_filter('wp_node_post_types', fn ($types) => [...$types, 'faq_*']);`,
  );
  const given = {};
  for (const type of ['enquiry', 'notice', 'memo', 'order', 'faq_item']) {
    const { id } = await publish(wordpress, { post_type: type, post_title: 'THE-TITLE' });
    const asks = [`get_posts(post_type="${type}")[0].post_title`, `get_the_title(${id})`];
    given[type] = [];
    for (const ask of asks)
      given[type].push((await open('/', { 'views/index.njk': `{{ ${ask} }}` })).text === 'THE-TITLE');
  }
  expect(given).toEqual({
    enquiry: [false, false],
    notice: [true, true],
    memo: [false, false],
    order: [false, false],
    faq_item: [true, true],
  });
});

describe('what an SEO plugin leaves out of the head', () => {
  const ADDED = [/rel=.canonical/, /property=.og:/, /application\/rss\+xml/];

  it('is there without one', async () => {
    const { text } = await open('/club/');
    for (const tag of ADDED) expect(text).toMatch(tag);
  });

  it('is not put back', async () => {
    await standIn(
      wordpress,
      `remove_action('wp_head', 'rel_canonical'); remove_action('wp_head', 'feed_links', 2); remove_action('wp_head', 'feed_links_extra', 3);
      add_action('wp_head', fn () => print '<meta name="description" content="Theirs">');`,
    );
    const { text } = await open('/club/');
    expect(text).toContain('Theirs');
    for (const tag of ADDED) expect(text).not.toMatch(tag);
  });
});

it.each(['llms.txt', 'llms-full.txt'])('moves the links in %s to the frontend', async (file) => {
  await wordpress.writeFile(file, `- [Club](${wordpress.url}/club/)`);
  expect((await open(`/${file}`)).text).toBe(`- [Club](${wordpress.frontendUrl}/club/)`);
});
