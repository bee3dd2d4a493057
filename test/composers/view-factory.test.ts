import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Composer, createViews, markup } from '../../src/index.ts';
import { testTheme } from '../../src/testing.ts';
import { composer, writeFolder } from '../support/theme.ts';

const viewsOf = (files, options = {}) => createViews({ paths: [writeFolder(files)], ...options });

describe('the view factory, on its own', () => {
  it('makes, chooses and repeats views', async () => {
    const views = viewsOf({ 'a.njk': '{{ x }}{{ y }}{{ z }}', 'row.njk': '{{ key }}={{ item }};', 'none.njk': 'none' });
    views.share({ z: 3 });
    const outside = join(writeFolder({ 'b.njk': '{{ z }}' }), 'b.njk');
    const rendered = await Promise.all([
      views.make('a', { x: 0 }).with('x', '<').with({ y: 2 }).render(),
      views.first(['missing', 'none']).render(),
      views.file(outside).render(),
      views.renderWhen(false, 'none'),
      views.renderWhen(1, 'none'),
      views.renderEach('row', ['a', 'b'], 'item'),
      views.renderEach('row', { k: 'v' }, 'item'),
      views.renderEach('row', [], 'item', 'none'),
    ]);
    expect(rendered).toEqual(['&lt;23', 'none', '3', '', 'none', '0=a;1=b;', 'k=v;', 'none']);
    expect([views.exists('a'), views.exists('../a'), views.exists(outside)]).toEqual([true, false, false]);
  });

  it('runs creators before composers, whether classes or callbacks', async () => {
    const views = viewsOf(
      { 'mail/a.njk': '{{ first }} {{ saw }} {{ from }} {{ passed }}' },
      { services: { sender: 'us' } },
    );
    views.composer('mail.*', ({ data }) => ({ first: 'composer', saw: data.first }));
    views.creator(['mail.a'], () => ({ first: 'creator', passed: 'creator' }));
    views.composer(
      'mail.a',
      class extends Composer {
        from = this.app.services.sender;
      },
    );
    expect(await views.make('mail.a', { passed: 'caller' }).render()).toBe('creator creator us caller');
  });

  it('has locations, namespaces, engines and words of its own', async () => {
    const views = viewsOf({
      'page.njk':
        '{% include "own" %} {% include "inherited" %} {% include "shop::cart" %} {% include "note" %} {% loud %}{{ 2 | twice }}{% endloud %}',
      'own.njk': 'child',
      'note.txt': 'text',
    });
    views.addLocation(writeFolder({ 'own.njk': 'parent', 'inherited.njk': 'parent' }));
    views.addNamespace('shop', writeFolder({ 'cart.njk': 'package' }));
    views.prependNamespace('shop', writeFolder({ 'cart.njk': 'override' }));
    views.engine('txt', (file) => readFileSync(file, 'utf8').toUpperCase());
    views.filter('twice', async (n) => n * 2);
    views.blockTag('loud', (body) => markup(`<b>${body}</b>`));
    expect(await views.make('page').render()).toBe('child parent override TEXT <b>4</b>');
  });

  it('says that it has no WordPress', async () => {
    const views = viewsOf({ 'a.njk': '' });
    views.composer('a', ({ wp }) => ({ id: wp.get_the_ID() }));
    await expect(views.make('a').render()).rejects.toThrow(/no WordPress here/);
  });
});

describe('a theme', () => {
  const files = {
    'theme.ts': `export default { paths: { views: 'resources/views' }, options: { language: 'de_DE' } };`,
    'resources/views/index.njk': '{{ forecast }} {{ services.weather.today() }} {{ rendered | safe }}',
    'resources/views/title.njk': '{{ the_title() }}',
    'resources/views/words.njk':
      '{{ _x("Search for:", "label") }} {{ _nx("a", "b", 2, "c") }} {{ __("Hello") }} {{ sprintf(_n("%d <i>", "%d <i>s", 2), 2) }} {{ sprintf("<%s>", the_title("<b>")) }} {{ get_search_form() }}',
    'lang/de_DE.po': 'msgid "Hello"\nmsgstr "Hallo"\n\nmsgctxt "label"\nmsgid "Search for:"\nmsgstr "Suche:"\n',
    'providers/A.ts': `export default { boot: (app) => app.views.share('early', app.services.weather.today()) };`,
    'providers/B.ts': `export default { register(app) {
      app.provide('weather', ({ place }) => ({ today: () => 'fair in ' + place })); app.provide('place', () => 'Keswick'); } };`,
    'composers/Index.ts': composer(
      `forecast() { return this.app.services.weather.today(); } rendered() { return this.app.views.make('title').render(); }`,
    ),
  };
  const open = (options) => testTheme({ theme: writeFolder(files), posts: [{ post_title: 'One' }], ...options });

  it('gets its services by injection, and a test can replace them', async () => {
    expect(await (await open()).render('index')).toBe('fair in Keswick fair in Keswick One');
    const replaced = await open({ services: { weather: { today: () => 'rain' } } });
    expect(await replaced.compose('Index')).toEqual({ forecast: 'rain', rendered: 'One' });
  });

  it("translates its own words and the template tags'", async () => {
    expect(await (await open()).render('words')).toMatch(
      /^Suche: b Hallo 2 &lt;i&gt;s &lt;<b>One&gt; <form.*>Suche:</s,
    );
  });
});
