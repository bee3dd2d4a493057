import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { ViewEnvironment } from '../../src/view/environment.ts';
import { LazyValue } from '../../src/view/lazy-value.ts';
import { markup } from '../../src/view/markup.ts';
import { viewName } from '../../src/view/names.ts';
import { failureOf, folderOf, viewsOf } from './support.ts';

describe('folders', () => {
  test('can be added before or after the others, even after a render', async () => {
    const views = viewsOf('own');
    views.addLocation(folderOf({ 'page.njk': 'last', 'extra.njk': 'extra' }));
    expect([await views.render('page'), await views.render('extra')]).toEqual(['own', 'extra']);
    views.prependLocation(folderOf({ 'page.njk': 'first' }));
    expect(await views.render('page')).toBe('first');
  });

  test('of a namespace can be added, prepended and replaced', async () => {
    const views = viewsOf({});
    views.addNamespace('shop', folderOf({ 'a.njk': '1', 'b.njk': '' }));
    views.addNamespace('shop', [folderOf({ 'a.njk': '2' })]);
    expect(await views.render('shop::a')).toBe('1');
    views.prependNamespace('shop', folderOf({ 'a.njk': '3' }));
    expect(await views.render('shop::a')).toBe('3');
    views.replaceNamespace('shop', folderOf({ 'a.njk': '4' }));
    expect([await views.render('shop::a'), views.exists('shop::b')]).toEqual(['4', false]);
  });

  test('of a namespace hold relative names and components, and cannot be left', async () => {
    const root = folderOf({
      'secret.njk': '',
      'shop/cart/item.njk': '{% include "./price" %}{% component "shop::tag" %}{% endcomponent %}',
      'shop/cart/price.njk': 'P',
      'shop/components/tag.njk': 'T',
    });
    const views = viewsOf('');
    views.addNamespace('shop', join(root, 'shop'));
    expect(await views.render('shop::cart.item')).toBe('PT');
    expect(views.first(['shop::cart/item'])?.name).toBe('shop::cart.item');
    expect(viewName('shop::cart/item.njk')).toBe('shop::cart.item');
    expect(['shop::../secret', 'shop::a/../page', '::page', 'cart.item'].filter((name) => views.exists(name))).toEqual(
      [],
    );
  });

  test('of an unknown namespace are named as the problem', async () => {
    const views = viewsOf('');
    expect(views.exists('shop::page')).toBe(false);
    expect((await failureOf(views.render('shop::page'))).reason).toContain('no namespace "shop"');
    expect(() => views.addNamespace('a::b', [])).toThrow('cannot name a namespace');
  });
});

test('renderFile renders a file from outside the folders', async () => {
  const views = viewsOf('page');
  const folder = folderOf({ 'mail.njk': '{{ to }} {% include "page" %}' });
  expect(await views.renderFile(join(folder, 'mail.njk'), { to: 'Al' })).toBe('Al page');
  expect((await failureOf(views.renderFile(join(folder, 'absent.njk')))).code).toBe('VIEW_NOT_FOUND');
});

describe('another engine', () => {
  test('renders pages and includes with settled and composed data, and loses to .njk', async () => {
    const views = viewsOf({ 'page.njk': '{% include "a.b" with { n: 2 } %}', 'page.md': '', 'a/b.md': '' });
    views.addEngine(
      'md',
      async (_file, { n, lazy, add, site }) => `<${[n, lazy, (add as (n: number) => number)(1), site]}>`,
    );
    const defaults = { lazy: new LazyValue(async () => 'L'), add: new LazyValue((n) => Number(n) + 1) };
    const host: ViewEnvironment = {
      shared: { site: 'S' },
      compose: ({ name }) => (name === 'a.b' ? { defaults, overrides: {} } : undefined),
    };
    expect(await views.render('page', {}, host)).toBe('<2,L,2,S>');
    expect(await views.render('a/b.md', { n: Promise.resolve(1) }, host)).toBe('<1,L,2,S>');
  });

  test('has its failures put down to the file', async () => {
    const views = viewsOf({ 'a.md': '' });
    views.addEngine('.md', () => Promise.reject(new Error('broken')));
    expect((await failureOf(views.render('a'))).message).toMatch(/a\.md:1: broken/);
  });
});

describe("a theme's own syntax", () => {
  test.each([
    ['{{ 1 | echo(2, a=3) }}', '[1,2,{a:3}]'],
    ['{{ 1 is over(0) }} {{ 1 is over(1) }}', 'true false'],
    ['{% say "<", a=1 %}{% say %}{% say(1, 2) %}', '[&lt;,{a:1}][][1,2]'],
    ['{% wrap "b" %}<i>{{ "<" }}{% endwrap %}', '<b><i>&lt;</b>'],
    ['{% when 1 %}a{% else %}b{% endwhen %}{% when 0 %}a{% else %}b{% endwhen %}{% when 0 %}c{% endwhen %}', 'ab'],
    ['{% for i in [0, 1, 2] %}{{ i }}{% when i %}{% break %}{% endwhen %}{% endfor %}', '01'],
  ])('%s', async (source, expected) => {
    const views = viewsOf(source);
    const echo = async (...args: unknown[]) => JSON.stringify(args).replaceAll('"', '');
    views.addFilter('echo', echo);
    views.addTest('over', async (value: number, limit: number) => value - limit);
    views.addTag('say', echo);
    views.addBlockTag('wrap', async (body, name) => markup(`<${name}>${body}</${name}>`));
    views.addConditional('when', async (value) => value);
    expect(await views.render('page')).toBe(expected);
  });

  test('belongs to one instance', () => {
    const [one, other] = [viewsOf(''), viewsOf('{{ 1 | mine }}{{ 1 is mine }}')];
    for (const add of [one.addTag, one.addFilter, one.addTest]) add.call(one, 'mine', String);
    expect(other.check()).toHaveLength(2);
    expect(() => other.compile('{% mine %}')).toThrow('unknown block tag');
  });

  test('cannot take a name that is built in, or that no view could write', () => {
    const views = viewsOf('');
    for (const name of ['if', 'else', 'endfor', 'push']) expect(() => views.addTag(name, String)).toThrow('built in');
    expect(() => views.addFilter('upper', String)).toThrow('built in');
    expect(() => views.addTest('odd', String)).toThrow('built in');
    expect(() => views.addEngine('njk', String)).toThrow('built in');
    expect(() => views.addTag('a b', String)).toThrow('cannot name a tag');
  });
});

describe('onRender', () => {
  function observer(events: string[]): ViewEnvironment {
    return {
      shared: {},
      onRender({ name }) {
        events.push(name);
        return () => events.push(`/${name}`);
      },
    };
  }

  test('hears each view start, and its text complete', async () => {
    const events: string[] = [];
    const views = viewsOf({
      'page.njk': '{% extends "layout" %}',
      'layout.njk': '{% include "slow" %}{% include "quick" %}',
      'slow.njk': '{{ later }}',
      'quick.njk': '',
    });
    await views.render('page', { later: Promise.resolve() }, observer(events));
    expect(events.join(' ')).toBe('page layout slow quick /quick /slow /layout /page');
  });

  test('hears the end of a view that fails', async () => {
    const events: string[] = [];
    await failureOf(viewsOf('{{ f() }}').render('page', {}, observer(events)));
    expect(events).toEqual(['page', '/page']);
  });
});
