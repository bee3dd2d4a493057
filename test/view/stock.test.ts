import { describe, expect, test } from 'vitest';
import { Views } from '../../src/view/views.ts';
import { cases, data, files } from './stock-cases.ts';
import { folderOf, promised, render, renderWithStock } from './support.ts';

describe.each(Object.entries(cases))('%s, as in stock Nunjucks', (_topic, sources) => {
  test.each(sources)('%s', async (source) => {
    const folder = folderOf({ ...files, 'page.njk': source });
    const views = new Views({ paths: [folder] });
    const expected = renderWithStock(folder, data());

    expect(await views.render('page', data())).toBe(expected);
    expect(await views.render('page', promised(data()), { shared: {}, compose: async () => undefined })).toBe(expected);
  });
});

test.each([
  [
    'super() in a nested block gives that block of the layout',
    '{% extends "base" %}{% block body %}{% block inner %}a{{ super() }}{% endblock %}{% endblock %}',
    '<H|aI>',
  ],
  [
    'the body of a call tag sees the variables around it, and not those of the macro',
    '{% macro m(a) %}{{ caller() }}{% endmacro %}{% for i in [7] %}{% call m(9) %}{{ loop.index }}{{ a }}{% endcall %}{% endfor %}',
    '1',
  ],
  [
    "an inner loop's else does not depend on the previous time round",
    '{% for list in [[1], none] %}{% for i in list %}a{% else %}b{% endfor %}{% endfor %}',
    'ab',
  ],
])('unlike in stock Nunjucks, %s', async (_rule, source, expected) => {
  expect(await render({ ...files, 'page.njk': source })).toBe(expected);
});
