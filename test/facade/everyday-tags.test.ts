import { describe, expect, it } from 'vitest';
import { markup } from '../../src/index.ts';
import { testTheme } from '../../src/testing.ts';
import { runCli } from '../support/cli.ts';
import { frontend } from '../support/frontend.ts';
import { composer, writeFolder } from '../support/theme.ts';
import { useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress();

describe('on stock WordPress', () => {
  const render = async (view, files) =>
    (await frontend(wordpress.url, { 'views/index.njk': view, ...files })).get('/about/');

  it('the everyday tags give what PHP gives', async () => {
    const calls = [
      'number_format_i18n(1234567.891, 2)',
      'number_format_i18n(-0.2)',
      'absint("-12.7kg")',
      'esc_html__("<a> &amp; b", "sage")',
      'esc_attr_x("a \\"b\\" &hellip;", "context", "sage")',
      'date_i18n("l, F j, Y H:i", 86400)',
      ...[30, 5400, 200_000, 900_000, 4e6, 7e7].map((seconds) => `human_time_diff(1000, ${1000 + seconds})`),
      'add_query_arg("a", "2", "/path/?a=1&b=1#top")',
      'add_query_arg("a", ["x", "y"], "/path/?b=1")',
      'remove_query_arg("a", "/path/?a=1")',
      'checked("1", true, false)',
      'selected(2, 3, false)',
      'get_current_user_id()',
      'esc_html_x("<a>", "context")',
      'esc_attr__("<a>")',
      'disabled(1, 1, false)',
    ];
    const inPhp = await wordpress.php(`wp_set_current_user(0); return array_map('strval', [${calls}]);`);
    const { text } = await render(calls.map((call) => `{{ ${call} | string | safe }}`).join('\n'));
    expect(text.split('\n')).toEqual(inPhp);
  });

  it('a composer can make another post the current one', async () => {
    const view = '{{ titles }} {{ function_exists("the_title") }} {{ function_exists("toString") }}';
    const titles = composer(`async titles() {
      const { wp } = this;
      await wp.setup_postdata(23);
      const other = wp.get_the_ID();
      wp.wp_reset_postdata();
      return other + ' ' + wp.get_the_title();
    }`);
    expect((await render(view, { 'composers/Index.ts': titles })).text).toBe('23 About true false');
    expect((await render('{{ setup_postdata(23) }}')).status).toBe(500);
  });

  it('the tags that print, and those about the visitor, give what PHP gives', async () => {
    const view = `{{ _e("a") }}{{ _ex("b", "context") }}{{ esc_html_e("<") }}{{ esc_attr_e(">") }}{{ wp_unique_id("id") }}
      {{ wp_parse_args("a=1", { b: 2 }) | dump | safe }}{{ edit_post_link() }}{{ get_edit_post_link() }}{{ the_author_meta("ID", 1) }}
      {{ is_user_logged_in() or current_user_can("read") or is_customize_preview() }}`;
    expect((await render(view)).text.split(/\s+/)).toEqual(['ab&lt;&gt;id1', '{"b":2,"a":"1"}1', 'false']);
  });

  it('WP_Query() has the totals of PHP', async () => {
    const inPhp = await wordpress.php(`$found = new WP_Query('post_type=page&posts_per_page=2&paged=2');
      return "$found->post_count $found->found_posts $found->max_num_pages {$found->posts[0]->ID}";`);
    const view = `{% set found = WP_Query("post_type=page&posts_per_page=2&paged=2") -%}
      {{ found.post_count }} {{ found.found_posts }} {{ found.max_num_pages }} {{ found.posts[0].ID }}`;
    expect((await render(view)).text).toBe(inPhp);
  });

  it('a hook does nothing, and any other call is an error', async () => {
    expect((await render('[{{ do_action("a") }}{{ wp_body_open() }}{{ apply_filters("the_title", "b") }}]')).text).toBe(
      '[b]',
    );
    const caught = composer(`reason() { return this.wp.php('yoast_breadcrumb').catch((error) => error.message); }`);
    expect((await render('{{ reason }}', { 'composers/Index.ts': caught })).text).toMatch(
      /yoast_breadcrumb\(\).*needs.*plugin/,
    );
  });
});

describe('in a view', () => {
  async function render(view, files, php) {
    const theme = writeFolder({ 'views/index.njk': view, ...files });
    return (await (await testTheme({ theme, php, posts: [{ post_title: 'Tea' }] })).page('/tea/')).html;
  }

  it('wp_json_encode() cannot end a script', async () => {
    const html = await render(`{{ wp_json_encode({ a: "</script><!--'" }) }}`);
    expect([/[<>']/.test(html), JSON.parse(html)]).toEqual([false, { a: "</script><!--'" }]);
  });

  it('a variable named like a new tag is still undefined', async () => {
    expect(await render('{{ "yes" if checked or selected or disabled else "no" }}')).toBe('no');
  });

  it("comments_template() has the post, and none of the caller's variables", async () => {
    const files = { 'views/partials/comments.njk': '{{ the_title() }} {{ title is defined }}' };
    expect(await render('{% set title = 1 %}{{ comments_template() }}', files)).toBe('Tea false');
  });

  it("get_search_form() renders forms.search, in which it gives WordPress's form", async () => {
    const files = { 'views/forms/search.njk': '<aside>{{ get_search_form() }}</aside>' };
    expect(await render('{{ get_search_form() }}', files)).toMatch(/^<aside><form role="search".*<\/aside>$/s);
  });

  it('a test can stand in for PHP', async () => {
    const php = { crumbs: (home) => markup(`<nav>${home}</nav>`), price: (amount) => `<${amount}>` };
    const view = '{{ crumbs("Home") }}{{ apply_filters("price", 3) }}{{ do_action("other") }}';
    expect(await render(view, {}, php)).toBe('<nav>Home</nav>&lt;3&gt;');
  });
});

it('`check` without WordPress warns of an unknown function, and of none that the theme defines', async () => {
  const theme = writeFolder({
    'views/index.njk': `{% macro card() %}{% endmacro %}{% from "forms" import field as input %}
      {{ card() }}{{ input() }}{{ price(1) }}{{ shout(1) }}{{ range(3) }}{{ get_the_titel() }}`,
    'views/forms.njk': '{% macro field() %}{% endmacro %}',
    'composers/Index.ts': composer('price(amount) { return amount; }'),
    'providers/share.ts': `export default { boot(app) { app.views.share('shout', String); } };`,
  });
  const { code, stderr } = await runCli(['check', '--theme', theme]);
  expect([code, stderr.trim().split('\n')]).toEqual([
    0,
    [expect.stringMatching(/index.njk:2: get_the_titel.*get_the_title/)],
  ]);
});
