import { describe, expect, test } from 'vitest';
import type { AttributeBag } from '../../src/view/attribute-bag.ts';
import type { Data, ViewEnvironment } from '../../src/view/environment.ts';
import { markup } from '../../src/view/markup.ts';
import { failureOf, promised, render } from './support.ts';

function renderBox(box: string, args = '', body = '', data?: Data, host?: Partial<ViewEnvironment>): Promise<string> {
  const page = `{% component "box"${args && ', '}${args} %}${body}{% endcomponent %}`;
  return render({ 'page.njk': page, 'components/box.njk': box }, data, host);
}

describe('names', () => {
  const files = { 'components/a.njk': 'A', 'components/b/index.njk': 'B', 'components/c/d.njk': 'D', 'out.njk': '' };
  const renderNamed = (name: string) => render({ ...files, 'page.njk': `{% component ${name} %}{% endcomponent %}` });

  test.each([
    ['"a"', 'A'],
    ['"b"', 'B'],
    ['"c.d"', 'D'],
    ['"c/" + "d"', 'D'],
    ['("a" if false else "b")', 'B'],
    ['["absent", "a"]', 'A'],
  ])('%s', async (name, expected) => {
    expect(await renderNamed(name)).toBe(expected);
  });

  test.each(['"absent"', '"../out"', '"c/../../out"', 'nothing'])('%s is not found', async (name) => {
    expect(await failureOf(renderNamed(name))).toMatchObject({ code: 'VIEW_NOT_FOUND', line: 1 });
  });
});

describe('scope', () => {
  test('has props, their defaults and shared data, and nothing of the caller', async () => {
    const box = '{% props a="A", b, c=a + "!", d="D" %}{{ [a, b, c, d, outer, other, site] }}';
    const html = await renderBox(box, 'b=outer, d=nothing, other=1', '', { outer: 'O' }, { shared: { site: 'S' } });
    expect(html).toBe('A,O,A!,D,,,S');
  });

  test("ranks a default, a composer's default, an argument and an override", async () => {
    const compose: ViewEnvironment['compose'] = async ({ name }) =>
      name === 'components.box'
        ? { defaults: { b: 'with', c: 'with', e: 'with' }, overrides: { d: 'over' } }
        : undefined;
    const box = '{% props a="own", b="own", c="own", d="own" %}{{ [a, b, c, d, e] }}';
    expect(await renderBox(box, 'c="arg", d="arg", e="arg"', '', {}, { compose })).toBe('own,with,arg,over,arg');
  });

  test("gives the host every argument and slot, and the caller's post", async () => {
    let seen = '';
    const host: Partial<ViewEnvironment> = {
      compose(_view, scope) {
        seen = ['a', 'id', 'title', 'slot', 'post'].map((name) => scope.get(name)).join();
        return undefined;
      },
      global: (name, scope) => (name === 'the_title' ? scope.peek('post') : undefined),
    };
    const body = '{% slot "title" %}T{% endslot %}S';
    expect(await renderBox('{% props a %}{{ the_title }}/{{ post }}', 'a=1, id=2', body, { post: 'P' }, host)).toBe(
      'P/',
    );
    expect(seen).toBe('1,2,T,S,P');
  });

  test('an error has the line of the component tag in its chain', async () => {
    const files = { 'page.njk': '\n\n{% component "box" %}\n{% endcomponent %}', 'components/box.njk': '\n{{ f() }}' };
    expect(await failureOf(render(files))).toMatchObject({ line: 2, chain: [{ line: 3 }] });
  });

  test('a component that leads back to itself is stopped', async () => {
    expect((await failureOf(renderBox('{% component "box" %}{% endcomponent %}'))).code).toBe('VIEW_TOO_DEEP');
  });
});

describe('slots', () => {
  test("are trimmed markup, made from the caller's variables", async () => {
    const body = '{% slot "title" %} <b>{{ x }}</b> {% endslot %} <i>{{ x }}</i> ';
    const html = await renderBox('{% set x = 1 %}{{ title }}|{{ slot }}', '', body, promised({ x: '<' }));
    expect(html).toBe('<b>&lt;</b>|<i>&lt;</i>');
  });

  test('are falsy when blank or absent', async () => {
    expect(await renderBox('{{ slot or title or other or "none" }}', '', ' {% slot "title" %}\n{% endslot %}')).toBe(
      'none',
    );
  });

  test('may be filled in conditions and loops', async () => {
    const body =
      '{% for n in ["a", "b", "c"] %}{% if n != "b" %}{% slot n %}{{ loop.index }}{% endslot %}{% endif %}{% endfor %}';
    expect(await renderBox('{{ [a, b, c] }}', '', body)).toBe('1,,3');
  });

  test.each([
    '{% component "inner", attributes, class="b" %}{% slot "title" %}{{ title }}{% endslot %}{{ slot }}{% endcomponent %}',
    '{% component "inner", attributes=attributes, class="b", title=title, slot=slot %}{% endcomponent %}',
  ])('and the bag can be passed on: %s', async (outer) => {
    const html = await render({
      'page.njk': '{% component "outer", class="a", size=2 %}{% slot "title" %}<b>{% endslot %}<i>{% endcomponent %}',
      'components/outer.njk': outer,
      'components/inner.njk': '{% props size, title %}{{ attributes }} {{ size }} {{ title }} {{ slot }}',
    });
    expect(html).toBe('class="a b" 2 <b> <i>');
  });
});

describe('attributes', () => {
  test.each([
    ['attributes', 'a=true, b=false, c=none, d=0, e="", f=nothing', 'a d="0" e=""'],
    ['attributes', '{ "data-id": 1, "@click.stop": text }', 'data-id="1" @click.stop="&quot;&gt;&amp;"'],
    ['attributes', 'title=html', 'title="&quot;A&quot; &amp; &lt;b&gt;"'],
    ['attributes', 'later', 'id="1"'],
    ['attributes', 'class=["a", { b: true, c: false }]', 'class="a b"'],
    ['attributes.merge({ class: "a", role: "x", id: 1 })', 'class="b", id=2', 'class="a b" role="x" id="2"'],
    ['attributes.merge(role="x")', 'role=false', ''],
    ['attributes.only("a", ["b"])', 'a=1, b=2, c=3', 'a="1" b="2"'],
    ['attributes.except("a")', 'a=1, b=2', 'b="2"'],
    [
      '[attributes.get("a"), attributes.get("b", 2), attributes.has("a"), attributes.has("b")]',
      'a=1',
      '1,2,true,false',
    ],
  ])('{{ %s }} of %s', async (expression, args, expected) => {
    const data = { text: '">&', html: markup('"A" &amp; <b>'), later: promised({ id: 1 }) };
    expect(await renderBox(`{{ ${expression} }}`, args, '', data)).toBe(expected);
  });

  test.each(['a b', 'a"', 'a=', 'a>', 'a/', ''])('%j is refused as a name', async (name) => {
    const error = await failureOf(renderBox('{{ attributes }}', 'given', '', { given: { [name]: 1 } }));
    expect(error.reason).toContain('not a safe name');
  });

  test('toJSON gives the plain values', async () => {
    const json = (bag: AttributeBag) => markup(JSON.stringify(bag));
    expect(await renderBox('{% props a %}{{ json(attributes) }}', 'a=1, b=2', '', {}, { shared: { json } })).toBe(
      '{"b":2}',
    );
  });
});

test.each([
  ['{% component %}{% endcomponent %}', 'needs a name'],
  ['{% component "a" %}', '"component" tag is closed'],
  ['{% component "a" b=1 %}{% endcomponent %}', 'expected a comma'],
  ['{% slot "a" %}{% endslot %}', 'must be in a "component"'],
  ['{% if a %}{% props b %}{% endif %}', 'cannot be inside'],
  ['{% props slot %}', 'cannot be a prop'],
])('%s is a syntax error', async (source, reason) => {
  expect(await failureOf(render(source))).toMatchObject({
    code: 'VIEW_SYNTAX',
    reason: expect.stringContaining(reason),
  });
});
