import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { frontend } from '../support/frontend.ts';
import { composer } from '../support/theme.ts';
import { useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress();
const open = (files, settings) => frontend(wordpress.url, files, { pageCache: false, ...settings });
const counted = (body) => composer(body, 'let runs = 0;');
const retitle = (id, title) => wordpress.php(`wp_update_post(['ID' => ${id}, 'post_title' => '${title}']);`);

async function texts(site, ...paths) {
  const found = [];
  for (const path of paths) found.push(await site.text(path));
  return found;
}

describe('static cache', () => {
  it('keeps one entry for each queried object, purged by its tags, its composer, its post or its type', async () => {
    const site = await open({
      'views/index.njk': '{{ run }}/{{ live }}',
      'composers/Index.ts': composer(
        `static cache = { tags: ['own'] };
        with() { return { run: ++runs }; } override() { return { live: ++calls }; }`,
        'let runs = 0, calls = 0;',
      ),
    });
    expect(await texts(site, '/about/', '/about/?x=1', '/trail/raven-edge/', '/about/')).toEqual([
      '1/1',
      '1/2',
      '2/3',
      '1/4',
    ]);
    const seen = [];
    for (const body of [{ tags: ['type:trail'] }, { posts: [9] }, { tags: ['own'] }, { tags: ['composer:Index'] }]) {
      await site.purge(body);
      seen.push((await texts(site, '/about/', '/trail/raven-edge/')).map((text) => Number.parseInt(text, 10)));
    }
    expect(seen).toEqual([
      [1, 3],
      [4, 3],
      [5, 6],
      [7, 8],
    ]);
  });

  it("never gives one loop post, page number, search, view or caller's data to another", async () => {
    const files = (cache) => ({
      'views/index.njk': `{% for post in posts %}{% include "one" with { size: loop.index } %}{% endfor %}
        {% for size in [1, 2, 3] %}{% include "one" %}{% include "two" %}{% endfor %}{% include "one" %}`,
      'views/one.njk': '{{ facts }}',
      'views/two.njk': '{{ facts }}',
      'composers/Both.ts': composer(`static views = ['one', 'two']; static cache = ${cache};
        with() {
          const { wp, data } = this;
          const link = data.size === 2 ? wp.get_pagenum_link(5) : '';
          return { facts: [wp.get_the_title(), wp.get_query_var('paged'), wp.get_search_query(), data.size, this.view.name, link] };
        }`),
    });
    const [cached, plain] = [await open(files('true')), await open(files('undefined'))];
    const paths = ['/', '/page/2/', '/?s=map', '/?s=hill', '/?s=map&x=1', '/about/', '/'];
    expect(await texts(cached, ...paths, ...paths)).toEqual(await texts(plain, ...paths, ...paths));
  });

  it('shares one entry under a fixed key, and one for each value of a computed key', async () => {
    const site = await open({
      'views/index.njk': '{{ fixed }}/{{ computed }}',
      'composers/Fixed.ts': counted(
        `static views = 'index'; static cache = { key: 'site' }; with() { return { fixed: ++runs }; }`,
      ),
      'composers/Computed.ts': counted(`static views = 'index'; static cache = { key: ({ wp }) => wp.get_post_type() };
        with() { return { computed: ++runs }; }`),
    });
    expect(await texts(site, '/about/', '/guides/', '/taking-a-bearing/')).toEqual(['1/1', '1/1', '1/2']);
  });

  it('expires at its ttl, however often it is hit, and takes the page with it', async () => {
    const files = {
      'views/index.njk': '{{ run }}',
      'composers/Index.ts': counted('static cache = { ttl: 0.5 }; with() { return { run: ++runs }; }'),
    };
    const site = await open(files, { pageCache: true });
    expect(await texts(site, '/about/', '/about/')).toEqual(['1', '1']);
    await expect.poll(() => site.text('/about/'), { timeout: 3000 }).toBe('2');
  });

  it('gives back posts, terms, users, markup and dates as they went in', async () => {
    const site = await open({
      'views/index.njk': `{{ run }} {{ one.title() }} {{ one.thumbnail("medium") }} {{ one.note }} {{ copy.extra }} {{ get_the_title(copy) }}
        {{ term.name }} {{ term.count }} {{ get_term_link(term) }} {{ user.display_name }} {{ html }} {{ text }} {{ date.getTime() }}`,
      'composers/Index.ts': counted(`static cache = true;
        async with() {
          const one = Object.assign(await this.wp.get_post(38), { note: 'noted' });
          const [term] = await this.wp.get_the_category(one);
          const user = await this.wp.get_userdata(2);
          return { run: ++runs, one, copy: { ...one, extra: 1 }, term, user, html: markup('<b>'), text: '<b>', date: new Date(5) };
        }`),
    });
    const [first, second] = await texts(site, '/about/', '/about/');
    expect(second).toBe(first);
    expect(second).toMatch(
      /^1 .*&#038;.* <img .* noted 1 .*&#038;.*\s+Kit \d+ \/category\/kit\/ Field Desk <b> &lt;b&gt; 5$/,
    );
  });

  it('names the composer and key of a value that cannot be stored', async () => {
    const site = await open({
      'views/index.njk': '{{ message }}',
      'composers/Index.ts': composer(`message() {
        return this.cache.remember('rates', () => ({ convert() {} })).catch((error) => error.message);
      }`),
    });
    expect(await site.text('/about/')).toMatch(/\.convert.*composer:Index:remember:rates/);
  });
});

it('remembers, forgets and flushes, from a composer and from the theme', async () => {
  const site = await open({
    'theme.ts': `import Index from './composers/Index.ts';
      let cache; export default { boot: (context) => { cache = context.cache; }, share: { flush: () => cache.flush(Index) } };`,
    'views/index.njk': '{% if request.query("do") == "theme" %}{% set done = flush() %}{% endif %}{{ values }}',
    'composers/Index.ts': counted(`async values() {
      if (this.request.query('do') === 'forget') await this.cache.forget('a');
      if (this.request.query('do') === 'flush') await this.cache.flush();
      return [await this.cache.remember('a', 60, () => ++runs), await this.cache.remember('b', () => ++runs)];
    }`),
  });
  const paths = ['/', '/about/', '/?do=forget', '/?do=flush', '/?do=theme'];
  expect(await texts(site, ...paths)).toEqual(['1,2', '1,2', '3,2', '4,5', '6,7']);
});

describe('{% cache %}', () => {
  const theme = (view, more = {}) => ({
    'theme.ts': 'let runs = 0; export default { share: { run: () => ++runs } };',
    'views/index.njk': view,
    ...more,
  });

  it('takes a key, tags and a ttl', async () => {
    const site = await open(
      theme('{% cache "site", tags=["t"] %}{{ run() }}{% endcache %} {% cache ttl=1 %}{{ run() }}{% endcache %}'),
    );
    expect(await texts(site, '/about/', '/about/', '/guides/')).toEqual(['1 2', '1 2', '1 3']);
    await site.purge({ tags: ['t'] });
    expect(await site.text('/guides/')).toBe('4 3');
    await expect.poll(() => site.text('/guides/'), { timeout: 3000 }).toBe('4 5');
  });

  it('varies by the variables that it reads, through includes, macros and composers too', async () => {
    const view = `{% macro box() %}{% cache %}[{{ caller() }}]{% endcache %}{% endmacro %}
      {%- for n in [1, 2, 1] %}{% cache %}{{ run() }}{% include "part" %}{% endcache %} {% endfor %}
      {%- call box() %}a{% endcall %}{% call box() %}b{% endcall %}`;
    const part = {
      'views/part.njk': ':{{ twice }}',
      'composers/Part.ts': composer('twice() { return this.data.n * 2; }'),
    };
    const site = await open(theme(view, part));
    expect(await texts(site, '/about/', '/about/')).toEqual(['1:2 2:4 1:2 [a][b]', '1:2 2:4 1:2 [a][b]']);
  });

  it('is purged with what it shows, though it has a key and was handed the data', async () => {
    const view = `{% set found = get_posts(include=[27]) %}
      {%- cache "a" %}{{ found[0].post_title }}{% endcache %} {% cache "b" %}{{ get_the_title(27) }}{% endcache %}`;
    const site = await open(theme(view));
    await site.get('/about/');
    await retitle(27, 'Renamed');
    await site.purge({ posts: [27] });
    expect(await site.text('/guides/')).toBe('Renamed Renamed');
  });
});

describe('pages', () => {
  it('keeps out those that read a cookie or a header, or use a composer that says so', async () => {
    const site = await open(
      {
        'views/index.njk': 'shared',
        'views/page-about.njk': '{% cache "k" %}{{ request.cookie("name") }}{% endcache %}',
        'views/page-guides.njk': '{{ run }}',
        'composers/PageGuides.ts': counted('static cache = false; run = ++runs;'),
      },
      { pageCache: true },
    );
    const names = ['a', 'b', 'c', 'd'];
    const visits = await Promise.all(names.map((name) => site.get('/about/', { cookie: `name=${name}` })));
    expect(visits.map(({ text }) => text)).toEqual(names);
    expect(visits[0].headers.get('cache-control')).toBe('private, no-store');
    expect(await texts(site, '/guides/', '/guides/')).toEqual(['1', '2']);
  });

  it('does not lose a purge that lands during a render', async () => {
    const site = await open(
      {
        'views/index.njk': '{{ get_the_title() }}{{ slow }}',
        'composers/Index.ts': counted(
          'slow() { return ++runs === 1 ? new Promise((done) => { globalThis.finishRender = done; }) : undefined; }',
        ),
      },
      { pageCache: true },
    );
    const before = site.text('/taking-a-bearing/');
    await expect.poll(() => globalThis.finishRender).toBeDefined();
    await retitle(23, 'Changed');
    await site.purge({ posts: [23] });
    const during = site.text('/taking-a-bearing/');
    await sleep(10);
    globalThis.finishRender();
    expect(await before).not.toBe('Changed');
    expect([await during, await site.text('/taking-a-bearing/')]).toEqual(['Changed', 'Changed']);
  });
});
