import { createHook } from 'node:async_hooks';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Views } from '../../src/view/views.ts';
import { failureOf, folderOf, render } from './support.ts';

/** A function whose calls end only once `count` of them have begun, the last first. Calls made in turn never end. */
function barrier(count: number) {
  const releases: (() => void)[] = [];
  return (value: unknown) =>
    new Promise((resolve) => {
      if (releases.unshift(() => resolve(value)) === count) for (const release of releases) release();
    });
}

const slow = (value: unknown) => setTimeout(2, value);

test.each([
  ['includes that wait', '{% include "waits" %}'],
  ['includes whose data waits', '{% include "shows" with { value: meet(i) } %}'],
  ['calls', '{{ meet(i) }}'],
  ['macros', '{{ m(i) }}'],
])('%s wait together and print in order', async (_kind, tag) => {
  const files = {
    'page.njk': `{% macro m(i) %}{{ meet(i) + 0 }}{% endmacro %}{% for i in range(10) %}${tag},{% endfor %}`,
    'waits.njk': '{% set value = meet(i) %}{{ value }}',
    'shows.njk': '{{ value }}',
  };
  expect(await render(files, { meet: barrier(10) })).toBe('0,1,2,3,4,5,6,7,8,9,');
});

test('siblings are composed together', async () => {
  const meet = barrier(3);
  const files = { 'page.njk': '{% for i in [1, 2, 3] %}{% include "a" %}{% endfor %}', 'a.njk': '{{ twice }}' };
  const html = await render(files, undefined, {
    async compose(view, scope) {
      if (view.name !== 'a') return undefined;
      await meet(undefined);
      return { defaults: { twice: Number(scope.get('i')) * 2 }, overrides: {} };
    },
  });
  expect(html).toBe('246');
});

test('an include sees the variables as they were where it stands', async () => {
  const files = {
    'page.njk': `{% macro m() %}{{ top }}{% endmacro %}{% set top = "a" %}{% set sum = 0 -%}
      {% for i in [1, 2] %}{% set sum = sum + i %}{% include "late" %}{% endfor %}{% set top = "b" %}`,
    'late.njk':
      '{% if slow(true) %}[{{ i }} {{ loop.index }} {{ loop.last }} {{ sum }} {{ top }} {{ m() }}]{% endif %}',
  };
  expect(await render(files, { slow })).toBe('[1 1 false 1 a a][2 2 true 3 a a]');
});

test('promises are waited for in members, items, literals and conditions', async () => {
  const page = `{{ post.author.name | upper }} {% for n in numbers %}{{ n + 1 }}{% endfor -%}
    {% for k, v in post %}{{ v.name }}{% endfor %} {{ [slow(1), { a: slow(2) }] | dump | safe }} {{ "y" if slow(0) else "n" }}`;
  const data = { slow, post: { author: slow({ name: slow('ann') }) }, numbers: [slow(1), 2] };
  expect(await render(page, data)).toBe('ANN 23ann [1,{"a":2}] n');
});

test('several failures leave no rejection unhandled', async () => {
  const unhandled = vi.fn();
  process.on('unhandledRejection', unhandled);
  onTestFinished(() => void process.off('unhandledRejection', unhandled));
  const fail = () => Promise.reject(new Error('down'));
  const files = {
    'page.njk': '{{ fail() }}{% include "a" %}{% include "a" %}{% if slow(1) %}{{ fail() }}{{ missing() }}{% endif %}',
    'a.njk': '{{ fail() }}{% for x in [fail][0]() %}{% endfor %}',
  };

  expect((await failureOf(render(files, { fail, slow }))).reason).toBe('down');
  await setImmediate();
  expect(unhandled).not.toHaveBeenCalled();
});

test('one failure ends the render without waiting for the rest', async () => {
  const data = { hang: () => new Promise(() => {}), fail: () => Promise.reject(new Error('down')) };
  expect((await failureOf(render('{{ hang() }}{{ fail() }}', data))).reason).toBe('down');
});

test('views that are still waiting stop once the render has failed', async () => {
  const [pause, next] = [slow(true), vi.fn()];
  const files = { 'page.njk': '{% include "a" %}{{ fail() }}', 'a.njk': '{% if pause %}{{ next() }}{% endif %}' };
  await failureOf(render(files, { pause, next, fail: () => Promise.reject(new Error('down')) }));
  await pause;
  await setImmediate();
  expect(next).not.toHaveBeenCalled();
});

test('renders that overlap keep their own data', async () => {
  const views = new Views({ paths: [folderOf({ 'page.njk': '{% set x = id %}{% if slow(1) %}{{ x }}{% endif %}' })] });
  expect(await Promise.all([1, 2, 3].map((id) => views.render('page', { id, slow })))).toEqual(['1', '2', '3']);
});

test('where nothing waits, the only promise made is the result', async () => {
  const files = {
    'page.njk': '{% extends "layout" %}{% block a %}{{ super() }}{% include "card" with { n: 1 } %}{% endblock %}',
    'layout.njk': '{% block a %}{% for i in range(2) %}{{ i }}{% endfor %}{% endblock %}',
    'card.njk': '{% macro m() %}{{ n }}{% endmacro %}{{ m() }}',
  };
  const views = new Views({ paths: [folderOf(files)] });
  let promises = 0;
  const hook = createHook({ init: (_id, type) => (promises += Number(type === 'PROMISE')) }).enable();
  const rendering = views.render('page');
  hook.disable();

  expect(promises).toBe(1);
  expect(await rendering).toBe('011');
});
