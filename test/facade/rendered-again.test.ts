import { brotliDecompressSync } from 'node:zlib';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Post } from '../../src/facade/index.ts';
import { RerenderCache } from '../../src/facade/rerender-cache.ts';
import { HtmlWithPreencodedChunks } from '../../src/html/index.ts';
import { useConnectedWordPress } from '../support/connected.ts';
import { frontend } from '../support/frontend.ts';
import { composer } from '../support/theme.ts';

const wordpress = useConnectedWordPress();

const THEME = {
  'views/index.njk': `{{ wp_head() }}{{ wp_nav_menu(menu="again") }}{{ wp_nav_menu(menu="again", menu_class="other") }}
    {{ the_posts_pagination() }}{{ the_posts_pagination(next_text="Onward") }}
    {% cache %}{{ the_posts_pagination(prev_text="Back") }}{% endcache %}`,
};

it('a page that is rendered for each request is the same as a first render, whatever was edited between', async () => {
  await wordpress.php(`update_option('posts_per_page', 2); update_option('show_on_front', 'posts');
    wp_update_nav_menu_item(wp_create_nav_menu('again'), 0, ['menu-item-title' => 'Old', 'menu-item-url' => home_url('/'), 'menu-item-status' => 'publish']);`);
  const site = await wordpress.frontend(THEME, { pageCache: false });
  const paths = ['/', '/?own=1', '/page/2/'];
  const readAll = async () => {
    const texts = [];
    for (const path of paths) texts.push(await site.text(path));
    return texts;
  };
  const first = await readAll();
  expect(await readAll()).toEqual(first);
  expect(first[0]).toMatch(/current-menu-item.*class="other".*>Next<.*>Onward</s);
  expect(first[1].match(/page\/2\/\?own=1/g)).toHaveLength(6);

  await wordpress.php(`wp_update_post(['ID' => wp_get_nav_menu_items('again')[0]->ID, 'post_title' => 'Renamed']);`);
  await expect.poll(() => site.text(paths[0])).toContain('Renamed');
  await wordpress.php(`update_option('blogname', 'Another name');`);
  await expect.poll(() => site.text(paths[0])).toContain('content="Another name"');
});

function spyOn(target, method) {
  const spy = vi.spyOn(target, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

/** Markup is kept only after a few renders that find their data cached. */
async function warm(site, path, headers) {
  for (let round = 0; round < 4; round += 1) await site.get(path, headers);
  return site.get(path, headers);
}

describe('a partial of a page that reads a cookie', () => {
  const LOOP = {
    'views/index.njk': `{{ request.cookie("name") }} {% for post in posts %}{% include "card" %}{% endfor %}`,
    'views/card.njk': `{{ the_title() }} {{ post.excerpt(3) | upper }} {% include "meta" %}{% push "end" %}{{ the_ID() }}{% endpush %}`,
    'views/meta.njk': `{{ the_author() }} {{ the_category(", ") }}`,
  };

  it.each([
    ['with the plugin', () => wordpress.frontend(LOOP)],
    ['without it', () => frontend(wordpress.url, LOOP, { secret: undefined })],
  ])('is not run again for the next visitor until a purge, %s', async (_, open) => {
    const site = await open();
    const excerpt = spyOn(Post.prototype, 'excerpt');
    const first = await site.text('/', { cookie: 'name=Ada' });
    expect(excerpt).toHaveBeenCalled();
    await warm(site, '/', { cookie: 'name=Ada' });
    excerpt.mockClear();
    expect(await site.text('/', { cookie: 'name=Bo' })).toBe(first.replace('Ada', 'Bo'));
    expect(excerpt).not.toHaveBeenCalled();

    await site.app.purge({ tags: ['any-tag'] });
    await site.get('/');
    expect(excerpt).toHaveBeenCalled();
  });

  it('keeps the cache tags of what it read, and shows an edit of that', async () => {
    const [user, post] = await wordpress.php(`
      $user = wp_insert_user(['user_login' => 'ada', 'user_pass' => 'x', 'display_name' => 'Before', 'role' => 'author']);
      return [$user, wp_insert_post(['post_title' => 'Old', 'post_date' => '2001-01-01', 'post_author' => $user, 'post_status' => 'publish'])];`);
    const site = await frontend(
      wordpress.url,
      {
        'views/index.njk': `{% include "by" with { post: get_post(${post}) } %}`,
        'views/by.njk': '{{ the_author() }}',
      },
      { pageCache: false, secret: undefined },
    );
    const { text, headers } = await warm(site, '/');
    expect(text).toBe('Before');
    expect(headers.get('surrogate-key').split(' ')).toContain(`user:${user}`);
    await wordpress.php(`wp_update_user(['ID' => ${user}, 'display_name' => 'After']);`);
    expect(await site.text('/')).toBe('Before');
    await site.app.purge({ tags: [`user:${user}`] });
    expect(await site.text('/')).toBe('After');
  });

  it('is dropped when anything that it read expires', () => {
    const memos = new RerenderCache();
    memos.add('card', { html: 'A nonce', inputs: [], reads: [Infinity, 10].map((expires) => ({ tags: [], expires })) });
    expect(memos.get('card', [], 9).html).toBe('A nonce');
    expect(memos.get('card', [], 10)).toBeUndefined();
  });

  it('makes way for the inputs that have become usual, as after a refresh of its data', () => {
    const memos = new RerenderCache();
    const isReused = (input) => {
      const known = memos.get('card', [input], 0);
      memos.add('card', { html: input, inputs: [input], reads: [] });
      return known?.html === input;
    };
    expect(['old', 'rare', 'old'].map(isReused)).toEqual([false, false, true]);
    expect(Array(20).fill('new').map(isReused).at(-1)).toBe(true);
  });

  /** Each line of the page must print the visitor's name, which reaches its partial in another way. */
  const WAYS = {
    variable: ['{% set who = name %}', '{{ who }}'],
    passed: ['', '{{ who }}', 'with { who: name }'],
    markup: ['{% set who = name | safe %}', '{{ who }}'],
    list: ['{% set who = [name] %}', '{{ who[0] }}'],
    nested: ['{% set deep = name %}', '{% include "inner" %}'],
    chosen: ['', '{% include "names." + name %}'],
    request: ['', '{{ request.cookie("name") }}'],
    composed: ['', '{{ own }}'],
    'composed-inside': ['', '{% include "ways.composed" %}'],
    lazy: ['', '{{ lazyName }}'],
    field: ['', '{{ post.visitor }}', 'with { post: posts[1] }'],
    method: ['', '{{ card.visitor }}'],
    proxy: ['', '{{ post.visitor }}', 'with { post: proxy }'],
    prototype: ['', '{{ post.visitor }}', 'with { post: posts[3] }'],
    uncovered: [
      '{% set hidden = name %}',
      '{% for hidden in ["x"] %}{% include "uncover" %}{% endfor %}{{ request.path and "" }}',
    ],
    function: ['', '{{ lastName() }}'],
    service: ['', '{{ services.last.name }}'],
    filter: ['', '{{ "" | json }}'],
    test: ['', '{{ "Ada" if "Ada" is last else "Bo" }}'],
    select: ['', '{{ ["Ada", "Bo"] | select("last") | join }}'],
    tag: ['', '{% lastname %}'],
    macro: ['{% macro say() %}{{ name }}{% endmacro %}', '{{ say() }}'],
    component: ['', '{% component "name" %}{% endcomponent %}'],
    'search-form': ['', '{{ get_search_form() }}'],
    shadowed: [
      '{% if name == "Bo" %}{% set get_locale = "Bo" %}{% endif %}',
      '{{ get_locale if get_locale is string else "Ada" }}',
    ],
  };

  it("never shows another visitor's data, however that reaches it", async () => {
    const ways = Object.entries(WAYS);
    const lines = ways.map(([way, [before, , passed = '']]) => `${before}${way}={% include "ways.${way}" ${passed} %}`);
    await wordpress.php(`update_option('posts_per_page', 4);`);
    const site = await wordpress.frontend({
      ...Object.fromEntries(ways.map(([way, [, source]]) => [`views/ways/${way}.njk`, source])),
      'views/index.njk': lines.join('\n'),
      'views/uncover.njk': '{% for n in [1] %}{% set hidden = nothing %}{{ hidden }}{% endfor %}',
      'views/inner.njk': '{{ deep }}',
      'views/names/Ada.njk': 'Ada',
      'views/names/Bo.njk': 'Bo',
      'views/components/name.njk': '{{ lastName() }}',
      'views/forms/search.njk': '{{ lastName() }}',
      'composers/Index.ts': composer(`lazyName() { return this.request.cookie('name'); }
        with() {
          const name = (this.app.services.last.name = this.request.cookie('name'));
          const card = Object.defineProperty(this.data.posts[2], 'visitor', { get: () => name });
          this.data.posts[1].visitor = name;
          const { last } = this.app.services;
          const proxy = new Proxy(this.data.post, { get: (post, key) => (key === 'visitor' ? name : post[key]) });
          last.prototype ??= Object.create(Object.getPrototypeOf(card), { visitor: { get: () => last.name } });
          Object.setPrototypeOf(this.data.posts[3], last.prototype);
          return { name, card, proxy };
        }`),
      'composers/Ways/Composed.ts': composer(`with() { return { own: this.request.cookie('name') }; }`),
      'providers/Last.ts': `export default { boot({ views, provide }) {
        const last = {};
        provide('last', () => last);
        views.share('lastName', () => last.name);
        views.filter('json', () => last.name);
        views.test('last', (name) => name === last.name);
        views.tag('lastname', () => last.name);
      } };`,
    });
    for (const name of ['Ada', 'Ada', 'Ada', 'Ada', 'Ada', 'Bo', 'Bo', 'Ada']) {
      const text = await site.text('/', { cookie: `name=${name}` });
      expect(text.split('\n')).toEqual(ways.map(([way]) => `${way}=${name}`));
    }
  });

  it('tells text from markup of the same letters', async () => {
    const site = await wordpress.frontend({
      'views/index.njk': `{% include "part" with { html: ("<b>" | safe) if request.cookie("safe") else "<b>" } %}`,
      'views/part.njk': '{{ html }}',
    });
    expect((await warm(site, '/', { cookie: 'safe=1' })).text).toBe('<b>');
    expect(await site.text('/')).toBe('&lt;b&gt;');
  });

  it.each([
    'wp_date("U")',
    'date_i18n("U")',
    'human_time_diff(1)',
    'time()',
    'uniqid()',
    'range(1000000) | random',
    'wp_unique_id()',
  ])('runs again if it prints %s', async (expression) => {
    const site = await wordpress.frontend(
      {
        'theme.ts': `export default { semantics: 'php' };`,
        'views/index.njk': `{% if request.cookie("later") %}{% set _ = wp_unique_id() %}{% endif %}{% include "part" %}`,
        'views/part.njk': `{% set now = ${expression} %}{{ now }}`,
      },
      { ttl: 10 ** 9 },
    );
    const { text } = await warm(site, '/');
    // Seconds pass for the first tags. `human_time_diff()` needs a year.
    const later = Date.now() + (expression.startsWith('human') ? 366 * 86_400_000 : 5000);
    spyOn(Date, 'now').mockReturnValue(later);
    expect(await site.text('/', { cookie: 'later=1' })).not.toBe(text);
  });
});

it('encodes and compresses a page once while its HTML stays the same, whatever the order of its visitors', async () => {
  const site = await wordpress.frontend({ 'views/index.njk': `{{ request.cookie("name") }} ${'text '.repeat(200)}` });
  const read = async (name) => {
    const response = await site.fetch('/', { headers: { cookie: `name=${name}`, 'accept-encoding': 'br' } });
    return brotliDecompressSync(await response.arrayBuffer())
      .toString()
      .split(' ')[0];
  };
  const encode = spyOn(HtmlWithPreencodedChunks.prototype, 'encode');
  for (const name of 'ab'.repeat(6)) expect(await read(name)).toBe(name);
  expect(encode).toHaveBeenCalledTimes(4);
});
