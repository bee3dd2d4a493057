import { expect, it } from 'vitest';
import { phpFunctions } from '../../src/php/index.ts';
import { failureOf, render, viewsOf } from './support.ts';

const DATA = { none_: [], empty: {}, some: { a: 1, b: 2 }, no: false };

it.each([
  ['{{ no }}|{{ true }}|{{ "a" ~ no }}', '|1|a', 'false|true|afalse'],
  ['{% if none_ %}y{% else %}n{% endif %}', 'n', 'y'],
  ['{{ "y" if empty else "n" }}{{ "y" if "0" else "n" }}{{ "y" if [0] else "n" }}', 'nny', 'yyy'],
  ['{{ (none_ or "fallback") | string }}', 'fallback', ''],
  ['{% if not "a" == "b" %}differ{% endif %}', 'differ', ''],
  ['{% if [1] == [1] %}same{% endif %}{% if "" == 0 %}zero{% endif %}', 'same', 'zero'],
  ['{% for value in some %}{{ value }}{% endfor %}', '12', ''],
])("%s gives %j by PHP's rules, and %j without them", async (view, php, nunjucks) => {
  expect(await viewsOf(view, { semantics: 'php' }).render('page', DATA)).toBe(php);
  expect(await render(view, DATA)).toBe(nunjucks);
});

it("lets a variable have the name of one of PHP's functions", async () => {
  const views = viewsOf('[{{ count }}]{% set end = 1 %}{{ count([1, 2]) }}{{ end }}', {
    semantics: 'php',
    functions: phpFunctions,
  });
  expect(await views.render('page')).toBe('[]21');
});

it('warns in development where the rules would differ', async () => {
  const warnings = [];
  await viewsOf('{% if none_ %}{% endif %}\n{{ no }}{{ 0 }}', {
    strict: true,
    warn: (text) => warnings.push(text),
  }).render('page', DATA);
  expect(warnings).toEqual([
    expect.stringMatching(/page\.njk:1: an empty list/),
    expect.stringMatching(/page\.njk:2: the word "false"/),
  ]);
});

it('prints JSON that cannot end a script', async () => {
  const value = { text: '</script><!-- & \u2028' };
  const json = await render('{{ value | json }}', { value });
  expect([JSON.parse(json), /[<>&\u2028]/.test(json)]).toEqual([value, false]);
});

it.each([
  ['{{ a ?? "b" }}', /"\?\?".*a or "b"/],
  ['{% if a && b %}{% endif %}', /"&&".*a and b/],
  ['{{ a ? 1 : 2 }}', /"\? :".*if a else/],
  ['{{ f(["a" => 1]) }}', /"=>".*dictionary/],
  ['{{ post->ID }}', /"->".*post\.ID/],
])('names the PHP in %s, and what to write', async (view, message) => {
  expect((await failureOf(render(view))).message).toMatch(message);
});

it('lets a layout print one block in both branches of an if, and nowhere else twice', async () => {
  const page = '{% extends "layout" %}{% block main %}text{% endblock %}';
  const layout =
    '{% if wide %}<b>{% block main %}{% endblock %}</b>{% else %}<i>{% block main %}{% endblock %}</i>{% endif %}';
  const files = { 'page.njk': page, 'layout.njk': layout };
  expect([await render(files, { wide: true }), await render(files)]).toEqual(['<b>text</b>', '<i>text</i>']);
  expect((await failureOf(render('{% block a %}{% endblock %}{% block a %}{% endblock %}'))).code).toBe('VIEW_SYNTAX');
});
