import { describe, expect, test, vi } from 'vitest';
import type { ComposedData, Scope, ViewEnvironment } from '../../src/view/environment.ts';
import { LazyValue } from '../../src/view/lazy-value.ts';
import { render } from './support.ts';

function composing(byView: Record<string, Partial<ComposedData>>): Partial<ViewEnvironment> {
  return { compose: ({ name }) => byView[name] && { defaults: {}, overrides: {}, ...byView[name] } };
}

describe('composed data', () => {
  test('ranks between shared, inherited and own variables', async () => {
    const each = (names: string, value: string) => Object.fromEntries([...names].map((name) => [name, value]));
    const files = {
      'page.njk': '{% set c = "parent" %}{% for e in ["parent"] %}{% include "card" with passed %}{% endfor %}',
      'card.njk': '{% set f = "own" %}{{ [a, b, c, d, e, f] }}',
    };
    const host = {
      shared: each('abcdef', 'shared'),
      ...composing({ card: { defaults: each('bcdef', 'default'), overrides: each('ef', 'override') } }),
    };
    expect(await render(files, { passed: each('def', 'passed') }, host)).toBe(
      'shared,default,parent,passed,override,own',
    );
  });

  test('reaches the view, its macros and its includes, and no parent or sibling', async () => {
    const files = {
      'page.njk': '{% include "a" %}|{% include "b" %}|{{ x }}',
      'a.njk': '{% macro m() %}{{ x }}{% endmacro %}{{ x }}{{ m() }}{% include "b" %}',
      'b.njk': '{{ x }}',
    };
    expect(await render(files, {}, composing({ a: { defaults: { x: 'A' } } }))).toBe('AAA||');
  });

  test("a parent's default beats the default of what it includes", async () => {
    const host = composing({ page: { defaults: { x: 'parent' } }, a: { defaults: { x: 'own' } } });
    expect(await render({ 'page.njk': '{% include "a" %}', 'a.njk': '{{ x }}' }, {}, host)).toBe('parent');
  });

  test("a layout sees its child's data, and keeps its own from the child's blocks", async () => {
    const show = '({{ child }},{{ layout }},{{ both }})';
    const files = {
      'page.njk': `{% extends "layout" %}{% set both = "set" %}{% macro m() %}${show}{% endmacro %}
        {% block a %}${show}{% include "show" %}{{ m() }} {{ super() }}{% endblock %}`,
      'layout.njk': `${show} {% block a %}${show}{% endblock %}{% include "show" %}`,
      'show.njk': show,
    };
    const host = composing({
      page: { defaults: { child: 'C' } },
      layout: { defaults: { layout: 'L', child: 'weaker' }, overrides: { both: 'L' } },
    });
    expect(await render(files, {}, host)).toBe('(C,L,L) (C,,set)(C,,set)(C,,set) (C,L,L)(C,L,L)');
  });

  test('is asked for each time a page, layout or include renders, with a scope that stays fixed', async () => {
    const calls: [string, Scope][] = [];
    const files = {
      'page.njk':
        '{% extends "layouts/app.njk" %}{% import "lib" as lib %}{% block a %}{% for i in [1, 2] %}{% include "card" %}{% endfor %}{% endblock %}',
      'layouts/app.njk': '{% block a %}{% endblock %}',
      'card.njk': '{% set i = "changed" %}',
      'lib.njk': '',
    };
    await render(files, { d: 1 }, { shared: { s: 1 }, compose: (view, scope) => void calls.push([view.name, scope]) });

    expect(calls.map(([name, scope]) => [name, scope.get('i'), scope.names().sort().join()])).toEqual([
      ['page', undefined, 'd,s'],
      ['layouts.app', undefined, 'd,lib,s'],
      ['card', 1, 'd,i,lib,loop,s'],
      ['card', 2, 'd,i,lib,loop,s'],
    ]);
  });
});

describe("the host's globals", () => {
  const global: ViewEnvironment['global'] = (name, scope) => {
    const post = scope.get('post');
    return name === 'the_title' ? () => post : undefined;
  };

  test("come after variables and before Nunjucks's own", async () => {
    const host = { shared: { b: 'shared' }, global: (name: string) => (name === 'range' ? undefined : 'global') };
    expect(await render('{{ [a, b, c, joiner, range(1)] }}', { a: 'data' }, host)).toBe('data,shared,global,global,0');
  });

  test("act on the nearest post, which in a macro may be the caller's", async () => {
    const files = {
      'page.njk': `{% import "lib" as lib %}{{ the_title() -}}
        {% for post in ["loop"] %} {{ the_title() }} {{ lib.title() }} {{ lib.own("own") }} {{ lib.own() }}{% endfor %}`,
      'lib.njk': `{% macro title() %}{{ the_title() }}/{{ post }}{% endmacro %}
        {% macro own(post) %}{% include "card" %}{% endmacro %}`,
      'card.njk': '{{ the_title() }}',
    };
    expect(await render(files, {}, { shared: { post: 'main' }, global })).toBe('main loop loop/main own loop');
  });

  test('get keyword arguments as a plain object', async () => {
    const get_posts = vi.fn();
    await render('{{ get_posts("a", numberposts=3) }}', { get_posts });
    expect(get_posts.mock.calls).toEqual([['a', { numberposts: 3 }]]);
    expect(Reflect.ownKeys(get_posts.mock.calls[0]?.[1])).toEqual(['numberposts']);
  });

  test('names never resolve to members of Object.prototype', async () => {
    expect(await render('{{ constructor }}{{ toString }}{{ __proto__ }}{{ { __proto__: { a: 1 } }.a }}')).toBe('');
  });
});

describe('Lazy', () => {
  test('runs once if it is used without arguments, and not at all if unused', async () => {
    const [used, unused] = [vi.fn(async () => 'T'), vi.fn()];
    const data = { title: new LazyValue(used), other: new LazyValue(unused) };
    expect(await render('{{ title }}{{ title() }}{{ title | lower }}', data)).toBe('TTt');
    expect([used.mock.calls.length, unused.mock.calls.length]).toEqual([1, 0]);
  });

  test('passes arguments on each time', async () => {
    const twice = new LazyValue((n) => Number(n) * 2);
    expect(await render('{{ twice(1) }}{{ twice(2) }}{{ box.twice(3) }}', { twice, box: { twice } })).toBe('246');
  });

  test('is given to the host as it is', async () => {
    const title = new LazyValue(vi.fn());
    const seen = vi.fn();
    await render('', { title }, { compose: (_view, scope) => void seen(scope.get('title')) });
    expect(seen.mock.calls[0]?.[0]).toBe(title);
  });
});
