import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import type { ViewEnvironment } from '../../src/view/environment.ts';
import { markup } from '../../src/view/markup.ts';
import { failureOf, render, viewsOf } from './support.ts';

const STACK = '[{% stack "s" %}]';
const push = (body: string, options = '') => `{% push "s"${options} %}${body}{% endpush %}`;
const twice = (body: string) => `{% for i in [1, 2] %}${body}{% endfor %}`;

test.each([
  ['is empty without pushes', '', '[]'],
  ['takes prepends before pushes', push('a') + twice('{% prepend "s" %}{{ i }}{% endprepend %}'), '[21a]'],
  ['may be printed twice', push('a') + STACK, '[a][a]'],
  ['counts each once=true tag once', twice(push('{{ i }}', ', once=true') + push('b', ', once=true')), '[1b]'],
  ['counts each id once', push('a', ', once="x"') + push('b', ', once="x"') + push('c', ', once="y"'), '[ac]'],
  ['takes pushes from a once tag once', twice(`{% once %}{{ i }}${push('a')}{% endonce %}`), '[a]1'],
  ['takes pushes from macros', `{% macro m() %}${push('é日')}{% endmacro %}{{ m() }}{{ m() | upper }}`, '[é日é日]'],
  ['takes pushes from captured text', `{% set x %}${push('<b>')}{% endset %}{{ x }}`, '[<b>]'],
  ['takes pushes from pushes', push(`a${push('b')}`), '[ab]'],
  ['may hold another', `${push('{% stack "t" %}')}{% push "t" %}t{% endpush %}`, '[t]'],
  ['prints nothing inside itself', push(`a${STACK}`), '[a[]]'],
])('a stack %s', async (_rule, source, expected) => {
  expect(await render(STACK + source)).toBe(expected);
});

test('pushes land in document order, whichever partial finishes first', async () => {
  const files = {
    'page.njk': `${STACK}{% for ms in [20, 1] %}{% include "part" %}{% endfor %}`,
    'part.njk': `{% set n = wait(ms) %}${push('{{ n }};')}{% once %}{{ n }}{% endonce %}`,
  };
  expect(await render(files, { wait: (ms: number) => setTimeout(ms, ms) })).toBe('[20;1;]20');
});

test('a child view pushes from outside its blocks, and prints nothing there', async () => {
  const files = {
    'page.njk': `{% extends "middle" %}x{% once %}y${push('a')}{% endonce %}{% block b %}${push('c')}{% endblock %}`,
    'middle.njk': `{% extends "layout" %}${push('b')}`,
    'layout.njk': `${STACK}{% block b %}{% endblock %}`,
  };
  expect(await render(files)).toBe('[abc]');
});

test('components and slots push, and a slot that only pushes is falsy', async () => {
  const files = {
    'page.njk': `${STACK}{% component "box" %}{% slot "t" %}T${push('c')}{% endslot %}${push('a')}{% endcomponent %}`,
    'components/box.njk': `${push('b')}{{ t }}{{ slot or "-" }}`,
  };
  expect(await render(files)).toBe('[abc]T-');
});

test("a cached fragment's pushes reach another instance with the same key", async () => {
  const source = STACK + twice(`{% cache %}${push('{{ n }}', ', once=true')}{% endcache %}`);
  let stored: string | undefined;
  const host: ViewEnvironment = {
    shared: {},
    fragment: async (fragment) => (stored ??= await fragment.render(() => {})),
  };
  expect(await viewsOf(source, { key: 'k' }).render('page', { n: 1 }, host)).toBe('[1]');
  expect(await viewsOf(source, { key: 'k' }).render('page', { n: 2 }, host)).toBe('[1]');
});

describe('a nested render', () => {
  const files = { 'page.njk': `${STACK}{{ html }}`, 'block.njk': `B${push('{{ n }}')}` };
  const nested = { nested: true };

  test('leaves its pushes to the render that prints it', async () => {
    const views = viewsOf(files);
    const html = await views.render('block', { n: 1 }, undefined, nested);
    expect(await views.render('page', { html: markup(html) })).toBe('[1]B');
    expect(views.resolveStacks(html)).toBe('B');
  });

  test('cannot be imitated with another key, or altered', async () => {
    const views = viewsOf(files);
    const foreign = await viewsOf(files).render('block', { n: 1 }, undefined, nested);
    const own = await views.render('block', { n: 'aaa' }, undefined, nested);
    for (const text of [foreign, own.replace('616161', '3c623e'), own.slice(0, -1), '\x02\x03\0']) {
      expect(await views.render('page', { html: markup(text) })).toBe(`[]${text}`);
      expect(await views.render('page', { html: text })).toBe(`[]${text}`);
    }
  });
});

test.each([
  ['{% stack %}', 'the name of one stack'],
  ['{% stack nothing %}', 'must be a string'],
  [push('', ', ones=true'), 'no option "ones"'],
  ['{% once a, b %}{% endonce %}', 'takes an id'],
])('%s is an error', async (source, reason) => {
  expect((await failureOf(render(source))).reason).toContain(reason);
});
