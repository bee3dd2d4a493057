import { describe, expect, test, vi } from 'vitest';
import { failureOf, render } from './support.ts';

describe('loops', () => {
  const loop = (body: string) => `{% for i in [1, 2, 3] %}${body}{% endfor %}{{ i }}`;

  test.each([
    ['{{ i }}{% break %}', '1'],
    ['{% continue if i == 2 %}{{ i }}', '13'],
    ['{% switch i %}{% case 2 %}{% break %}{% endswitch %}{{ i }}', '1'],
    ['{% for j in [7, 8] %}{{ j }}{% break %}{% endfor %}', '777'],
    ['{{ i }}{% for j in [] %}{% else %}{% break %}{% endfor %}', '1'],
  ])('%s', async (body, expected) => {
    expect(await render(loop(body))).toBe(expected);
  });

  test.each([
    ['{% break %}', 'must be inside a "for" loop'],
    ['{% for i in [] %}{% else %}{% continue %}{% endfor %}', 'must be inside a "for" loop'],
    [loop('{% set x %}{% break %}{% endset %}'), 'only conditions'],
    [loop('{% macro m() %}{% break %}{% endmacro %}'), 'only conditions'],
  ])('%s does not compile', async (source, reason) => {
    expect(await failureOf(render(source))).toMatchObject({
      code: 'VIEW_SYNTAX',
      reason: expect.stringContaining(reason),
    });
  });

  test('know their depth and parent, across includes too', async () => {
    const files = {
      'page.njk': loop('{{ loop.depth }}{{ loop.parent }}{% include "row" %} '),
      'row.njk': '{% for j in [0] %}{{ loop.depth }}{{ loop.parent.index }}{% endfor %}',
    };
    expect(await render(files, { loop: 'not a loop' })).toBe('121 122 123 ');
  });
});

describe('has_block', () => {
  const renderChild = (blocks: string, inside = '', data = {}) => {
    const layout = `{% if has_block("side") %}${inside}<{% block side %}{% endblock %}>{% endif %}`;
    return render({ 'page.njk': `{% extends "layout" %}${blocks}`, 'layout.njk': layout }, data);
  };

  test.each(['', '{% block side %} {{ nothing }}\n{% endblock %}', '{% block side %}{{ super() }}{% endblock %}'])(
    'is false for %j',
    async (blocks) => {
      expect(await renderChild(blocks)).toBe('');
    },
  );

  test('runs the block once', async () => {
    const work = vi.fn(async () => 'W');
    expect(await renderChild('{% block side %}{{ work() }}{% endblock %}', '', { work })).toBe('<W>');
    expect(work).toHaveBeenCalledOnce();
  });

  test('runs it again if its variables have changed', async () => {
    expect(await renderChild('{% block side %}n{{ n }}{% endblock %}', '{% set n = 1 %}')).toBe('<n1>');
  });
});

describe('classes', () => {
  test('joins strings, lists and conditions, escaped and without repeats', async () => {
    const source = `{{ classes("a  b", { c: 1, d: 0 }, ["a", { e: true }], none, false, '"', f=true) }}`;
    expect(await render(source)).toBe('a b c e &quot; f');
  });

  test('leaves its name free for a variable', async () => {
    expect(await render('{{ classes }}|{% set classes = "b" %}{{ classes("a", classes) }}')).toBe('|a b');
  });
});
