import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Views } from '../../src/view/views.ts';
import { folderOf, promised, renderWithStock } from './support.ts';

const data = { a: 2, b: '<b>', list: [1, 'x', 0], dict: { k: 'v', l: 3 }, echo: (value: unknown) => value };

/** Joins fixed text and generated parts into source. */
function source(text: TemplateStringsArray, ...parts: fc.Arbitrary<string>[]): fc.Arbitrary<string> {
  return fc.tuple(...parts).map((values) => String.raw({ raw: text }, ...values));
}

const variable = fc.constantFrom('a', 'b', 'c');
const operator = fc.constantFrom('+', '-', '*', '/', '//', '%', '**', '~', '==', '!==', '<', '>=', 'and', 'or');
const atom = fc.oneof(variable, fc.constantFrom('0', '3', '"&"', 'none', 'true', 'nothing', 'dict.k', 'loop.index'));

const { expression } = fc.letrec<{ expression: string }>((tie) => {
  const inner = tie('expression');
  return {
    expression: fc.oneof(
      { maxDepth: 3 },
      atom,
      source`${inner} ${operator} ${inner}`,
      source`(not ${inner})`,
      source`(${inner} if ${inner} else ${inner})`,
      source`((${inner}) in list)`,
      source`((${inner}) is truthy)`,
      source`echo(${inner})`,
      source`[${inner}, ${inner}][1]`,
      source`{ k: ${inner} }.k`,
      source`(${inner}) | default(${inner})`,
    ),
  };
});

/** A run of tags, which may contain further runs. `extras` are whole tags that only some files may use. */
function template(extras: fc.Arbitrary<string>[], assigns: boolean): fc.Arbitrary<string> {
  return fc.letrec<{ tag: string; tags: string }>((tie) => {
    const tags = tie('tags');
    return {
      tags: fc.array(tie('tag'), { minLength: 1, maxLength: 4 }).map((list) => list.join('')),
      tag: fc.oneof(
        { maxDepth: 3 },
        source`{{ ${expression} }} `,
        source`<{{- ${variable} -}} `,
        source`{% if ${expression} %}${tags}{% else %}${tags}{% endif %}`,
        source`{% for ${variable} in list %}${tags}{% endfor %}`,
        source`{% for ${variable}, v in dict %}${tags}{% endfor %}`,
        ...(assigns ? [source`{% set ${variable} = ${expression} %}`] : []),
        ...extras,
      ),
    };
  }).tags;
}

const include = fc.constant('{% include "partial.njk" %}');
const macroCall = source`{{ m(${expression}, c=${expression}) }}`;

const site = fc.record({
  // A loop in an include can change its parent's variables in stock Nunjucks, by accident, so the partial has none that do.
  'partial.njk': source`{% set ${variable} = ${expression} %}${template([], false)}`,
  'layout.njk': source`${template([include], true)}{% block main %}${template([include], false)}{% endblock %}{{ a }}{{ c }}`,
  'page.njk': source`{% extends "layout.njk" %}{% macro m(a, c=1) %}${template([include], true)}{% endmacro %}
    ${template([], true)}{% block main %}{{ super() }}${template([include, macroCall], true)}{% endblock %}`,
});

test('generated templates render as in stock Nunjucks, whether or not their data is promised', async () => {
  const property = fc.asyncProperty(site, async (files) => {
    const folder = folderOf(files);
    const views = new Views({ paths: [folder] });
    const expected = renderWithStock(folder, data);

    expect(await views.render('page', data)).toBe(expected);
    expect(await views.render('page', promised(data))).toBe(expected);
  });
  await fc.assert(property, { seed: 20_240_607, numRuns: 40 });
});
