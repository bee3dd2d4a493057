import { readFileSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Views } from '../../src/view/views.ts';
import { type Files, failureOf, folderOf, viewsOf } from './support.ts';

test('all lists the .njk views of every folder, even where a link leads back', () => {
  const folder = folderOf({ 'a.njk': '', 'b/c.njk': '', 'd.svg': '', '.e.njk': '' });
  symlinkSync(folder, join(folder, 'b', 'back'), 'junction');
  const views = new Views({ paths: [folder, join(folder, 'absent')] });
  views.addNamespace('shop', folderOf({ 'cart.njk': '' }));
  expect(views.all().map(({ name }) => name)).toEqual(['a', 'b.c', 'shop::cart']);
});

describe('check', () => {
  test('reports each mistake with its file and line', () => {
    const lines = [
      '{% extends "absent" %}',
      '{{ a | uper }}',
      '{{ a is weird }}',
      '{% include ["absent", "./gone"] %}',
      '{% import "absent" as a %}',
      '{% from "absent" import a %}',
      '{% component "absent" %}{% endcomponent %}',
    ];
    const errors = viewsOf({ 'a.njk': '\n{% if %}', 'b.njk': lines.join('\n') }).check();
    expect(errors.map(({ file = '', line, code }) => `${basename(file)}:${line} ${code}`)).toEqual([
      'a.njk:2 VIEW_SYNTAX',
      'b.njk:1 VIEW_NOT_FOUND',
      'b.njk:2 VIEW_UNKNOWN_FILTER',
      'b.njk:3 VIEW_UNKNOWN_TEST',
      ...[4, 5, 6, 7].map((line) => `b.njk:${line} VIEW_NOT_FOUND`),
    ]);
  });

  test('passes what exists, is optional, or depends on data', () => {
    const page = `{% include "absent" ignore missing %}{% include ["absent", name] %}{% include ["absent", "./page"] %}
      {% component "box" %}{% endcomponent %}{% component name %}{% endcomponent %}{{ a | mine is none }}`;
    const views = viewsOf({ 'page.njk': page, 'components/box/index.njk': '' });
    views.addFilter('mine', String);
    expect(views.check()).toEqual([]);
  });
});

describe('compile', () => {
  test('throws for a syntax error', () => {
    expect(() => viewsOf({}).compile('\n{% break %}')).toThrow(
      expect.objectContaining({ code: 'VIEW_SYNTAX', line: 2 }),
    );
  });

  test.each(['views.md', 'components.md'])('accepts the examples in %s', (page) => {
    const text = readFileSync(new URL(`../../docs/${page}`, import.meta.url), 'utf8');
    const examples = [...text.matchAll(/```njk\n(.*?)```/gs)].map(([, source = '']) => source);
    expect(examples).not.toEqual([]);
    for (const source of examples) expect(() => viewsOf({}).compile(source)).not.toThrow();
  });
});

describe('strict mode', () => {
  const host = { shared: { site: 'S' }, names: () => ['the_content'] };
  const render = (files: Files | string) =>
    viewsOf(files, { strict: true }).render('page', { title: 'T', empty: undefined }, host);
  const renderBox = (box: string) =>
    render({ 'page.njk': '{% component "box" %}{% endcomponent %}', 'components/box.njk': box });

  test.each(['titel', 'titel.x', 'titel | upper', '"a" ~ titel', '(titel if true)'])(
    '{{ %s }} fails',
    async (source) => {
      expect(await failureOf(render(`\n{{ ${source} }}`))).toMatchObject({
        code: 'VIEW_UNDEFINED',
        line: 2,
        reason: '"titel" is not defined. Did you mean "title"?',
      });
    },
  );

  test.each([
    ['sit', 'Did you mean "site"?'],
    ['the_contnet()', 'Did you mean "the_content"?'],
    ['clases()', 'Did you mean "classes"?'],
    ['zebra', /is not defined$/],
  ])('{{ %s }} ends in %s', async (source, ending) => {
    expect((await failureOf(render(`{{ ${source} }}`))).reason).toMatch(ending);
  });

  test.each([
    '{% if x %}{{ x }}{% endif %}{% for i in x %}{% endfor %}',
    '{{ x if x is defined }}',
    '{{ x | default("") }}{{ x.y | upper | d("") }}',
    '{{ x or "" }}{{ x and x.y }}',
    '{{ empty }}{{ empty.x }}{{ title.x }}',
    '{% for i in [1] %}{% set y = x %}{{ y }}{% endfor %}',
    '{% macro m(a) %}{{ a }}{% endmacro %}{{ m() }}',
  ])('%s is fine', async (source) => {
    expect(await render(source)).toBe('');
  });

  test('a component may print an unused prop or slot, but not a mistyped one', async () => {
    expect(await renderBox('{% props message %}{{ message }}{{ slot }}{{ title }}')).toBe('');
    expect((await failureOf(renderBox('{% props message %}{{ mesage }}'))).reason).toContain('"message"?');
  });
});
