import { Parser } from 'htmlparser2';
import { beforeAll, expect, test } from 'vitest';
import { useConnectedWordPress } from '../support/connected.ts';
import { composer } from '../support/theme.ts';
import { publish } from '../support/visitors.ts';

const wordpress = useConnectedWordPress();
const VIEW = `{% if have_comments() %}{{ wp_list_comments(style="ol", avatar_size=0) }}{% endif %}
  <nav>{{ get_comment_pages_count() }} {{ previous_comments_link() }} {{ next_comments_link() }}
  {{ get_previous_comments_link("a") }} {{ get_next_comments_link("b") }} {{ paginate_comments_links() }}
  {{ the_comments_navigation() }} {{ get_the_comments_navigation(prev_text="c") }}
  <a href="{{ get_comments_pagenum_link(2) }}"></a>
  {% for comment in get_approved_comments(get_the_ID()) %}<a href="{{ get_comment_link(comment) }}"></a>{% endfor %}</nav>`;
const TEMPLATE = `<?php if (have_comments()) wp_list_comments(['style' => 'ol', 'avatar_size' => 0, 'format' => 'html5']);
  echo '<nav>', get_comment_pages_count(), ' '; previous_comments_link(); next_comments_link();
  echo get_previous_comments_link('a'), get_next_comments_link('b'); paginate_comments_links();
  the_comments_navigation(); echo get_the_comments_navigation(['prev_text' => 'c']);
  echo '<a href="', get_comments_pagenum_link(2), '"></a>';
  foreach (get_approved_comments(get_the_ID()) as $one) echo '<a href="', get_comment_link($one), '"></a>';
  echo '</nav>';`;
/** For WordPress's own visitors only, since the frontend would show a plugin's output too. */
const PLUGIN = `<?php if (isset($_SERVER['HTTP_X_WP_NODE_SECRET'])) return;
  add_filter('comments_template', fn() => WP_CONTENT_DIR . '/comments.php');
  add_filter('template_include', function () { the_post(); comments_template(); });`;

/** The nesting, classes, links and words of some markup. */
function outline(html, { thread_comments }) {
  const lines = [];
  let text = '';
  const isKept = (name) => ['li', 'ol', 'a'].includes(name);
  new Parser({
    onopentag(name, { class: classes = '', href = '' }) {
      // With threads off, WordPress leaves old replies out of its count, and so links to a page that lacks the comment.
      const link = href.replace(wordpress.url, '').replace(thread_comments ? '' : /page-\d\/(?=#comment-)/, '');
      if (isKept(name)) lines.push(`${name} ${classes.split(' ').sort()} ${link}`);
    },
    onclosetag: (name) => isKept(name) && lines.push(`/${name}`),
    ontext: (piece) => (text += piece),
  }).end(html);
  return { lines, text: text.replace(/\s/g, '') };
}

let post: { id: number; path: string };
beforeAll(async () => {
  post = await publish(wordpress, { post_title: 'Talk', post_author: 1 });
  await wordpress.writeFile('wp-content/comments.php', TEMPLATE);
  await wordpress.writeFile('wp-content/mu-plugins/list.php', PLUGIN);
  await wordpress.php(`$ids = [0];
    foreach ([0, 1, 2, 3, 0, 0, 1, 0, 0, 9, 6] as $at => $parent) $ids[] = wp_insert_comment([
      'comment_post_ID' => ${post.id}, 'comment_parent' => $ids[$parent], 'comment_content' => "Text $at",
      'comment_author' => "Writer $at", 'user_id' => (int) ($at == 1), 'comment_date' => date('Y-m-d H:i:s', 1710000000 + $at * 9000),
    ]);`);
});

const USUAL = {
  thread_comments: 1,
  thread_comments_depth: 5,
  page_comments: 0,
  comments_per_page: 2,
  default_comments_page: 'newest',
  comment_order: 'asc',
};

test.for([
  [{}, ['']],
  [{ thread_comments_depth: 2, comment_order: 'desc' }, ['']],
  [{ page_comments: 1 }, ['', 'comment-page-1/', 'comment-page-2/']],
  [{ page_comments: 1, default_comments_page: 'oldest' }, ['', 'comment-page-3/']],
  [{ page_comments: 1, thread_comments: 0, comments_per_page: 4 }, ['', 'comment-page-1/']],
])('comments are listed as PHP lists them with %o', async ([changes, pages]) => {
  const options = { ...USUAL, ...changes };
  await wordpress.php(
    `foreach (json_decode('${JSON.stringify(options)}') as $name => $value) update_option($name, $value);`,
  );
  const stated = `export default { options: ${JSON.stringify({ ...options, date_format: 'F j, Y' })} };`;
  const stock = await wordpress.frontend({ 'views/index.njk': VIEW, 'theme.ts': stated }, { secret: undefined });
  const connected = await wordpress.frontend({ 'views/index.njk': VIEW });
  for (const page of pages) {
    const php = outline(await (await fetch(wordpress.url + post.path + page)).text(), options);
    expect(php.text).toContain('says:');
    expect(outline(await connected.text(post.path + page), options)).toEqual(php);
    expect(outline(await stock.text(post.path + page), options)).toEqual(php);
  }
});

test('a macro can print each comment', async () => {
  await wordpress.php(`update_option('thread_comments', 1); update_option('page_comments', 0);`);
  const view = `{% macro one(comment, args, depth) %}<li>{{ comment.comment_author }}@{{ depth }}
    {{- comment_reply_link({ depth: depth, max_depth: 2 }, comment) and "+" }}
    {{- get_comment_reply_link({}, comment) }}{% endmacro %}{{ wp_list_comments(callback=one) }}`;
  const site = await wordpress.frontend({ 'views/index.njk': view });
  expect(await site.text(post.path)).toMatch(/^<li>Writer 0@1\+<ul class="children">\n<li>Writer 1@2<ul/);
});

test('leaves no rejection unhandled when a callback fails for several comments', async () => {
  const Index = composer(`async with() {
    let calls = 0;
    const callback = () => { if (calls++ === 0) return Promise.reject(new Error('Late.')); throw new Error('At once.'); };
    return { list: await this.wp.wp_list_comments({ callback }).catch(() => calls) };
  }`);
  const path = await wordpress.php(`update_option('page_comments', 0);
    return wp_make_link_relative(get_permalink(get_posts(['orderby' => 'comment_count'])[0]));`);
  const site = await wordpress.frontend({ 'views/index.njk': '{{ list }}', 'composers/Index.ts': Index });
  // Vitest fails the run for an unhandled one.
  expect(Number(await site.text(path))).toBeGreaterThan(2);
});
