import { describe, expect, it } from 'vitest';
import { frontend } from '../support/frontend.ts';
import { composer } from '../support/theme.ts';
import { useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress();
const render = async (files, path = '/about/') => (await frontend(wordpress.url, files)).text(path);

describe('binding', () => {
  it('takes a list of views, wildcards and either spelling of a name', async () => {
    const text = await render({
      'views/index.njk': '{{ a }}|{% include "parts.one" %}|{% include "parts.deep.two" %}|{% include "other" %}',
      'views/parts/one.njk': '{{ a }}{{ b }}',
      'views/parts/deep/two.njk': '{{ a }}{{ b }}',
      'views/other.njk': '{{ a }}{{ b }}',
      'composers/A.ts': composer(`static views = ['parts.*']; a = 'a';`),
      'composers/B.js': composer(`static views = ['parts/one', 'other']; b = 'b';`),
    });
    expect(text).toBe('|ab|a|b');
  });

  it("binds by the file's path, and tells a composer its view", async () => {
    const text = await render({
      'views/index.njk': '{% include "partials.page-header" %} {% include "faq-list" %}',
      'views/partials/page-header.njk': '{{ name }}',
      'views/faq-list.njk': '{{ name }}',
      'composers/Partials/PageHeader.ts': composer('name() { return this.view.name; }'),
      'composers/FAQList.ts': composer(`name = 'faq';`),
    });
    expect(text).toBe('partials.page-header faq');
  });

  it('lets an exact name beat a wildcard, whichever file comes first', async () => {
    const data = (value) => `with() { return { w: '${value}' }; } override() { return { o: '${value}' }; }`;
    const text = await render({
      'views/index.njk': '{{ w }} {{ o }}',
      'composers/A.ts': composer(`static views = '*'; ${data('wild')}`),
      'composers/B.ts': composer(`static views = 'index'; ${data('exact')}`),
      'composers/C.ts': composer(`static views = 'ind*'; ${data('wild')}`),
    });
    expect(text).toBe('exact exact');
  });

  it('gives a subclass the members of its parents', async () => {
    const text = await render({
      'views/index.njk': '{{ greeting }} {{ own }} {{ base }}',
      'composers/_Base.ts': composer(`greeting() { return 'hello'; } with() { return { base: 1 }; }`),
      'composers/Index.ts': `import Base from './_Base.ts';
        export default class extends Base { with() { return { ...super.with(), own: this.greeting().length }; } }`,
    });
    expect(text).toBe('hello 5 1');
  });
});

describe('data', () => {
  it('ranks shared data, members, with(), passed data and override()', async () => {
    const text = await render({
      'theme.ts': `export default { share: { a: 'shared', b: 'shared' } };`,
      'views/index.njk': '{% include "part" with { d: "passed", e: "passed" } %}',
      'views/part.njk': '{{ a }} {{ b }} {{ c }} {{ d }} {{ e }}',
      'composers/Part.ts': composer(`b = 'member'; c() { return 'member'; }
        async with() { return { c: 'with', d: 'with' }; }
        async override() { return { e: 'over-' + this.data.e }; }`),
    });
    expect(text).toBe('shared member with passed over-passed');
  });

  it('reaches what a view includes, and neither its parent nor its siblings', async () => {
    const text = await render({
      'views/index.njk': '{% include "one" %}[{{ x }}]{% include "inner" %}',
      'views/one.njk': '{% include "inner" %}',
      'views/inner.njk': '({{ x }})',
      'composers/One.ts': composer('x = 1;'),
    });
    expect(text).toBe('(1)[]()');
  });

  it('runs a method only if it is used, once, with or without parentheses', async () => {
    const text = await render({
      'views/index.njk': '{{ count }} {{ count() }} {{ twice(4) }} {{ got }} [{{ wp }}{{ hidden }}]',
      'composers/Index.ts': composer(`#runs = 0; #hidden = 1;
        async count() { return ++this.#runs; } twice(n) { return n * 2; } get got() { return 'getter'; }
        unused() { throw new Error('ran'); }`),
    });
    expect(text).toBe('1 1 8 getter []');
  });

  it("keeps WordPress's markup safe and escapes all else", async () => {
    const text = await render(
      {
        'views/index.njk': '{{ title }}|{{ plain }}|{{ own }}',
        'composers/Index.ts': composer(
          `with() { return { title: this.wp.the_title('<b>', '</b>'), plain: '<b>', own: markup('<i>') }; }`,
        ),
      },
      '/about/',
    );
    expect(text).toBe('<b>About</b>|&lt;b&gt;|<i>');
  });
});

describe('the current post', () => {
  const card = {
    'views/card.njk': '{{ id }}={{ get_the_ID() }} ',
    'composers/Card.ts': composer(
      'async with() { await new Promise((done) => setTimeout(done, Math.random() * 10)); return { id: this.wp.get_the_ID() }; }',
    ),
  };

  it('is the nearest post variable, and needs no resetting', async () => {
    const text = await render({
      ...card,
      'views/index.njk': `{% for post in get_posts(include=[17, 18]) %}{% include "card" %}{% endfor %}
{%- include "card" with { post: get_post(44) } %}{% include "card" %}`,
    });
    expect(text).toBe('18=18 17=17 44=44 9=9');
  });

  it("follows a composer's own cursor", async () => {
    const text = await render(
      {
        'views/index.njk': '{{ ids == posts | join(",", "ID") }} {{ after }} {{ get_the_ID() }}',
        'composers/Index.ts': composer(`with() {
          const ids = [];
          while (this.wp.have_posts()) { this.wp.the_post(); ids.push(this.wp.get_the_ID()); }
          return { ids: ids.join(), after: this.wp.get_the_ID() };
        }`),
      },
      '/',
    );
    expect(text).toBe('true 17 17');
  });

  it('is never that of another request, nor changed by one', async () => {
    const site = await frontend(
      wordpress.url,
      {
        ...card,
        'views/index.njk': '{% include "card" %}{{ post.marks }}',
        'composers/Index.ts': composer(
          'with() { const post = this.wp.get_post(); post.marks = (post.marks ?? 0) + 1; }',
        ),
      },
      { pageCache: false },
    );
    const pages = Object.entries({ '/about/': 9, '/guides/': 10, '/taking-a-bearing/': 23, '/trail/raven-edge/': 44 });
    const visits = Array.from({ length: 60 }, (_, at) => pages[at % pages.length]);
    const texts = await Promise.all(visits.map(([path]) => site.text(path)));
    expect(texts).toEqual(visits.map(([, id]) => `${id}=${id} 1`));
  });
});

it('answers 500 without a trace when a view or composer throws, and carries on', async () => {
  const site = await frontend(wordpress.url, {
    'views/index.njk': 'fine',
    'views/page-about.njk': '{{ missing() }}',
    'views/page-guides.njk': '',
    'composers/PageGuides.ts': composer(`with() { throw new Error('a private detail'); }`),
  });
  for (const path of ['/about/', '/guides/']) {
    const { status, text, headers } = await site.get(path);
    expect([status, headers.get('cache-control')]).toEqual([500, 'no-store']);
    expect(text).not.toMatch(/private detail|\.njk|\.ts/);
  }
  expect(await site.text('/')).toBe('fine');
});

it('renders ten partials that each wait 50 ms side by side, with output and stacks in order', async () => {
  const theme = {
    'views/index.njk': '{% stack "s" %}|{% for n in range(10) %}{% include "part" %}{% endfor %}',
    'views/part.njk': '{{ own }}{% push "s" %}({{ own }}){% endpush %}',
    // The later ones finish first.
    'composers/Part.ts': composer(`async with() {
      await new Promise((resolve) => setTimeout(resolve, 59 - this.data.n));
      return { own: this.data.n };
    }`),
  };
  const site = await frontend(wordpress.url, theme, { pageCache: false });
  const times = [];
  for (let visit = 0; visit < 6; visit += 1) {
    const started = performance.now();
    expect(await site.text('/about/')).toBe('(0)(1)(2)(3)(4)(5)(6)(7)(8)(9)|0123456789');
    times.push(performance.now() - started);
  }
  // The best of several, since the machine may be busy. One after another, none could take under 500 ms.
  expect(Math.min(...times)).toBeLessThan(150);
});
