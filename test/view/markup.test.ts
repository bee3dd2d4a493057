import { expect, test } from 'vitest';
import { escapeHtml } from '../../src/view/escape.ts';
import { markup } from '../../src/view/markup.ts';
import { render } from './support.ts';

const dataWith = (text: (value: string) => unknown) => ({
  text: text('hello big world'),
  same: text('hello big world'),
  word: text('big'),
  terms: ['b', 'C', 'a'].map((name) => ({ name: text(name) })),
  words: ['b', 'C', 'big'].map(text),
  dict: { x: text('b'), y: text('C'), z: text('a') },
});

const FILTERS =
  `batch(4) capitalize center(21) default("x") dump e first float(1) indent(2,true) int(1) last length list
  lower nl2br reject("upper") replace("big","x") replace(word,"x") replace(r/o/g,"0") reverse safe select("lower") slice(2)
  sort string striptags title trim truncate(9) upper urlencode urlize wordcount`.split(/\s+/);

test.each([
  ...FILTERS.map((filter) => `text | ${filter}`),
  'text | random in text',
  '["big" in text, word in "a big one", word in text, "big" in words, word in ["big"], word in { big: 1 }]',
  '[text == same, text === same, text != same, text is eq(same), text is ne(same)]',
  '[text is string, text is lower, text is upper, text is mapping, text is iterable]',
  '[text[1], text.length, text.slice(1, 3)]',
  'words | sort',
  'terms | sort(attribute="name", reverse=true) | join(",", "name")',
  'dict | dictsort(false, "value")',
])('%s treats markup as it treats a string', async (expression) => {
  const page = `{{ ${expression} }}`;
  expect(await render(page, dataWith(markup))).toBe(await render(page, dataWith(String)));
});

test('markup matches a case and loops by character', async () => {
  const page = '{% switch word %}{% case "big" %}{% for c in word %}{{ c }}.{% endfor %}{% endswitch %}';
  expect(await render(page, dataWith(markup))).toBe('b.i.g.');
});

test('markup stays unescaped through promises, and filters that keep safe strings safe', async () => {
  const page = '{{ html }} {{ html | trim | replace("b", "i") }} {{ html | striptags }} {{ [html] | sort | first }}';
  expect(await render(page, { html: Promise.resolve(markup('<b>&lt;</b>')) })).toBe(
    '<b>&lt;</b> <i>&lt;</i> &lt; <b>&lt;</b>',
  );
});

test('escapeHtml escapes what Nunjucks does', () => {
  expect(escapeHtml(`a<b>&"c'\\d`)).toBe('a&lt;b&gt;&amp;&quot;c&#39;&#92;d');
});
