import { describe, expect, it } from 'vitest';
import { useConnectedWordPress } from '../../support/connected.ts';
import { PLAIN_THEME, standIn, usePlainTheme } from '../../support/stand-ins.ts';
import { publish } from '../../support/visitors.ts';

const wordpress = useConnectedWordPress();
const club = usePlainTheme(wordpress);
const open = async (path, views = {}) => (await wordpress.frontend({ ...PLAIN_THEME, ...views })).get(path);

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

  it.each([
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

it('gives a type without pages only if REST gives it to a visitor, or the site allows it', async () => {
  await standIn(
    wordpress,
    `add_action('init', function () {
      class Closed extends WP_REST_Posts_Controller { function get_items_permissions_check($request) { return false; } }
      register_post_type('enquiry', ['show_in_rest' => true, 'rest_controller_class' => 'Closed']);
      register_post_type('notice', ['show_in_rest' => true]);
      foreach (['order', 'faq_item'] as $type) register_post_type($type);
    });
    add_filter('wp_node_post_types', fn ($types) => [...$types, 'faq_*']);`,
  );
  const given = {};
  for (const type of ['enquiry', 'notice', 'order', 'faq_item']) {
    const { id } = await publish(wordpress, { post_type: type, post_title: 'THE-TITLE' });
    const asks = [`get_posts(post_type="${type}")[0].post_title`, `get_the_title(${id})`];
    given[type] = [];
    for (const ask of asks)
      given[type].push((await open('/', { 'views/index.njk': `{{ ${ask} }}` })).text === 'THE-TITLE');
  }
  expect(given).toEqual({
    enquiry: [false, false],
    notice: [true, true],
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

it('moves the links in llms.txt to the frontend', async () => {
  await wordpress.writeFile('llms.txt', `- [Club](${wordpress.url}/club/)`);
  expect((await open('/llms.txt')).text).toBe(`- [Club](${wordpress.frontendUrl}/club/)`);
});
