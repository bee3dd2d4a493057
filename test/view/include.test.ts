import { expect, test } from 'vitest';
import { markup } from '../../src/view/markup.ts';
import { failureOf, render } from './support.ts';

const card = { 'card.njk': '[{{ title }}{{ other }}]' };

test('passed data beats inherited variables, and stays in the include', async () => {
  const page = '{% for title in ["loop"] %}{% include "card" with { title: "passed" } %}{{ title }}{% endfor %}';
  expect(await render({ ...card, 'page.njk': page }, { other: '!' })).toBe('[passed!]loop');
});

test('passed data may be any expression, and reaches nested includes and macros', async () => {
  const files = {
    ...card,
    'page.njk': '{% include "outer" with load() %}',
    'outer.njk': '{% macro m() %}{{ title }}{% endmacro %}{{ m() }}{% include "card" %}',
  };
  expect(await render(files, { load: async () => ({ title: 'T' }) })).toBe('T[T]');
});

test('a passed variable hides the inherited one even when it is undefined', async () => {
  const page = '{% set title = "outer" %}{% include "card" with { title: nothing } %}';
  expect(await render({ ...card, 'page.njk': page })).toBe('[]');
});

test('a list includes the first view that exists', async () => {
  const files = { ...card, 'other.njk': 'other', 'page.njk': '{% include ["card-" + type(), name, "other"] %}' };
  expect(await render(files, { type: async () => 'post', name: markup('card') })).toBe('[]');
});

test.each([
  '{% include NAME ignore missing with { title: 1 } %}',
  '{% include NAME with { title: 1 } ignore missing %}',
  '{% include ["absent", NAME] with { title: 1 } ignore missing %}',
])('%s', async (tag) => {
  expect(await render({ ...card, 'page.njk': tag.replace('NAME', '"card"') })).toBe('[1]');
  expect(await render({ ...card, 'page.njk': tag.replace('NAME', '"nope"') })).toBe('');
});

test('"ignore missing" does not hide a view that is missing further in', async () => {
  const files = { 'page.njk': '{% include "a" ignore missing %}', 'a.njk': '{% include "b" %}' };
  expect((await failureOf(render(files))).code).toBe('VIEW_NOT_FOUND');
});

test('an include sees unpacked loop variables', async () => {
  const page = '{% for title, other in [[1, 2], [3, 4]] %}{% include "card" %}{% endfor %}';
  expect(await render({ ...card, 'page.njk': page })).toBe('[12][34]');
});

test("an include cannot change its parent's variables, even from a loop", async () => {
  const files = {
    'page.njk': '{% set x = 1 %}{% include "a" %}{{ x }}',
    'a.njk': '{% for i in [5] %}{% set x = i %}{% endfor %}{{ x }}',
  };
  expect(await render(files)).toBe('51');
});
