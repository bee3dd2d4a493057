import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { LazyValue } from '../../src/view/lazy-value.ts';
import type { ViewError } from '../../src/view/view-error.ts';
import { Views } from '../../src/view/views.ts';
import { failureOf, folderOf, render } from './support.ts';

const outage = new Error('WordPress is down');
const raise = () => {
  throw outage;
};
const data = { n: 1, raise, reject: () => Promise.reject(outage), lazy: new LazyValue(raise) };

function trailOf({ file, line, chain }: ViewError): string[] {
  return [{ file, line }, ...chain].map((place) => `${basename(place.file ?? '')}:${place.line}`);
}

test.each([
  ['{% nonsense %}', 'VIEW_SYNTAX', 'unknown block tag: nonsense'],
  ['{{ 1 + }}', 'VIEW_SYNTAX', 'unexpected token'],
  ['{% for x in y %}\n\n', 'VIEW_SYNTAX', 'before this "for" tag is closed'],
  ['{% if x %}\n{% for x in y %}{% endfor %}\n', 'VIEW_SYNTAX', 'before this "if" tag is closed'],
  ['{{ a.', 'VIEW_SYNTAX', 'unexpected or missing syntax'],
  ['{{ a[] }}', 'VIEW_SYNTAX', 'expected a value and an index'],
  ['{{ () }}', 'VIEW_SYNTAX', 'expected an expression'],
  ['{{ { 1: 2 } }}', 'VIEW_SYNTAX', 'a key must be a name or a string'],
  ['{% set a.b = 1 %}', 'VIEW_SYNTAX', 'expected a plain name'],
  ['{% include "a" ignore %}', 'VIEW_SYNTAX', 'expected "missing"'],
  ['{% block a %}{% endblock %}{% block a %}{% endblock %}', 'VIEW_SYNTAX', '"a" is defined twice'],
  ['{% block a %}{% extends "lib" %}{% endblock %}', 'VIEW_SYNTAX', 'cannot be inside a block'],
  ['{% include ["a", "b"] %}', 'VIEW_NOT_FOUND', 'there is no view "a" or "b"'],
  ['{% extends "a" %}', 'VIEW_NOT_FOUND', 'there is no view "a"'],
  ['{% import nothing as a %}', 'VIEW_NOT_FOUND', 'must be a string, not undefined'],
  ['{% from "lib" import a %}', 'VIEW_FAILED', 'cannot import "a"'],
  ['{% include "lib" with "text" %}', 'VIEW_FAILED', 'needs a dictionary'],
  ['{{ n | nonsense }}', 'VIEW_UNKNOWN_FILTER', 'no filter "nonsense"'],
  ['{{ n is nonsense }}', 'VIEW_UNKNOWN_TEST', 'no test "nonsense"'],
  ['{{ post.title() }}', 'VIEW_NOT_CALLABLE', 'post.title(), which is not defined'],
  ['{{ n() }}', 'VIEW_NOT_CALLABLE', 'n(), which is not a function'],
  ['{% block a %}{{ super() }}{% endblock %}', 'VIEW_NOT_CALLABLE', 'super()'],
  ['{{ 1 in n }}', 'VIEW_FAILED', '"in" operator'],
])('%j is reported with its file and line', async (source, code, reason) => {
  const error = await failureOf(render({ 'page.njk': `one\n{{ n }}\n${source}`, 'lib.njk': '' }, data));
  expect(error).toMatchObject({ code, line: 3, file: expect.stringMatching(/page\.njk$/) });
  expect(error.message).toContain('page.njk:3: ');
  expect(error.message).toContain(reason);
});

test.each([
  '\n{{ raise() }}\n{{ n }}',
  '\n{{ reject() }}\n{{ n }}',
  '\n{% if reject() %}\n{% endif %}',
  '\n{{ lazy }}',
  '{{ [\nreject(\nn)] }}',
  '{{ n +\nraise(\nn) }}',
  '{% set x %}\n{{ reject() }}{% endset %}',
  '{% extends "lib" %}\n{{ reject() }}',
])('%j keeps the original error as the cause', async (source) => {
  const error = await failureOf(render({ 'page.njk': source, 'lib.njk': '' }, data));
  expect(error).toMatchObject({ code: 'VIEW_FAILED', line: 2 });
  expect(error.cause).toBe(outage);
});

test('the chain leads back through macros, includes and layouts', async () => {
  const files = {
    'page.njk': '\n{% extends "layout" %}',
    'layout.njk': '\n\n{% include "card" %}\n{{ n }}',
    'card.njk': '{% import "lib" as lib %}\n\n\n{{ lib.m(reject) }}',
    'lib.njk': '{% macro m(f) %}\n\n\n\n{{ f() }}{% endmacro %}',
  };
  const error = await failureOf(render(files, data));
  expect(trailOf(error)).toEqual(['lib.njk:5', 'card.njk:4', 'layout.njk:3', 'page.njk:2']);
  expect(error.message).toMatch(/lib\.njk:5: WordPress is down \(from .*card\.njk:4, .*layout\.njk:3, .*page\.njk:2\)/);
});

test('a failure in a block names the view that wrote the block', async () => {
  const files = {
    'page.njk': '{% extends "layout" %}{% block a %}\n{{ raise() }}{% endblock %}',
    'layout.njk': '{% block a %}{% endblock %}',
  };
  expect(trailOf(await failureOf(render(files, data)))).toEqual(['page.njk:2']);
});

test('a syntax error in an include has the chain too', async () => {
  const files = { 'page.njk': '\n{% include "card" %}', 'card.njk': '\r\n\r\n{% endif %}' };
  expect(trailOf(await failureOf(render(files)))).toEqual(['card.njk:3', 'page.njk:2']);
});

test.each([raise, data.reject])('a failure to compose names the view and where it was included', async (fail) => {
  const files = { 'page.njk': '\n{% include "card" %}', 'card.njk': '' };
  const error = await failureOf(render(files, {}, { compose: ({ name }) => (name === 'card' ? fail() : undefined) }));
  expect(trailOf(error)).toEqual(['card.njk:1', 'page.njk:2']);
  expect(error.cause).toBe(outage);
});

test('a missing page names the folders that were searched', async () => {
  const folder = folderOf({});
  const error = await failureOf(new Views({ paths: [folder] }).render(['single', 'index']));
  expect(error).toMatchObject({ code: 'VIEW_NOT_FOUND', message: `there is no view "single" or "index" in ${folder}` });
});

test.each([
  '{% include "page" %}',
  '{% extends "page" %}',
  '{% import "page" as page %}',
  '{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}',
  '{% macro m() %}{% if later %}{{ m() }}{% endif %}{% endmacro %}{{ m() }}',
  '{% if later %}{% include "page" %}{% include "page" %}{% endif %}',
])('endless recursion is stopped: %s', async (source) => {
  const error = await failureOf(render(source, { later: Promise.resolve(true) }));
  expect(error.code).toBe('VIEW_TOO_DEEP');
  expect(error.message.length).toBeLessThan(2000);
});
