/** Gives a directive's PHP from the code of its arguments. `__tag()` stands for a Nunjucks tag, which the view's writer prints. */
export type Directive = (args: string[]) => string;

export const tag = (name: string, ...args: (string | undefined)[]) =>
  `__tag(${[`'${name}'`, ...args.filter((arg) => arg !== undefined)].join(', ')});`;
export const open = (condition: string) => `if (${condition}):`;
export const echo = (code: string) => `echo ${code};`;

/** Directives that print the same PHP, whatever their arguments. */
export function fixed(php: string, names: string): Record<string, Directive> {
  return Object.fromEntries(names.split(' ').map((name) => [name, () => php]));
}

const jump =
  (word: string): Directive =>
  ([condition]) =>
    condition && !/^\d+$/.test(condition) ? `if (${condition}) { ${word}; }` : `${word} ${condition ?? ''};`;
const flag =
  (name: string): Directive =>
  ([condition]) =>
    echo(`(${condition}) ? __markup('${name}') : ''`);

/** Blade's and Acorn's own, by their names in lower case. */
export const BLADE_DIRECTIVES: Record<string, Directive> = {
  if: (args) => open(args.join()),
  elseif: (args) => `elseif (${args}):`,
  unless: (args) => open(`! (${args})`),
  isset: (args) => open(`isset(${args})`),
  empty: (args) => (args.length > 0 ? open(`empty(${args})`) : '__else();'),
  auth: () => open('is_user_logged_in()'),
  guest: () => open('! is_user_logged_in()'),
  hassection: (args) => open(`__has_block(${args})`),
  sectionmissing: (args) => open(`! __has_block(${args})`),
  ...fixed('else:', 'else'),
  ...fixed('endif;', 'endif endunless endisset endempty endauth endguest'),

  foreach: (args) => `foreach (${args}):`,
  forelse: (args) => `foreach (${args}):`,
  for: (args) => `for (${args}):`,
  while: (args) => `while (${args}):`,
  switch: (args) => `switch (${args}):`,
  case: (args) => `case ${args}:`,
  break: jump('break'),
  continue: jump('continue'),
  ...fixed('default:', 'default'),
  ...fixed('endforeach;', 'endforeach endforelse'),
  ...fixed('endfor;', 'endfor'),
  ...fixed('endwhile;', 'endwhile'),
  ...fixed('endswitch;', 'endswitch'),

  extends: (args) => tag('extends', ...args),
  extendsfirst: (args) => tag('extends', ...args),
  section: ([name, text]) => tag('section', name) + (text ? echo(`e(${text})`) + tag('endblock') : ''),
  yield: ([name, text]) => tag('block', name) + (text ? echo(`e(${text})`) : '') + tag('endblock'),
  ...fixed(tag('endblock'), 'endsection stop overwrite'),
  ...fixed(tag('show'), 'show'),
  ...fixed(tag('super'), 'parent'),

  include: (args) => tag('include', ...args),
  includefirst: (args) => tag('include', ...args),
  includeif: (args) => tag('includeIf', ...args),
  includewhen: ([condition, ...args]) => `if (${condition}) { ${tag('include', ...args)} }`,
  includeunless: ([condition, ...args]) => `if (! (${condition})) { ${tag('include', ...args)} }`,
  each: ([view, items, name, empty]) =>
    `foreach (${items} as $key => $item): ${tag('include', view, `[${name} => $item]`)} ${empty ? `__else(); ${tag('include', empty)}` : ''} endforeach;`,

  push: ([name]) => tag('push', name),
  prepend: ([name]) => tag('prepend', name),
  pushonce: ([name, id = 'true']) => tag('push', name, id),
  prependonce: ([name, id = 'true']) => tag('prepend', name, id),
  pushif: ([condition = '', name]) => open(condition) + tag('push', name),
  stack: ([name]) => tag('stack', name),
  once: ([id]) => tag('once', id),
  ...fixed(tag('endpush'), 'endpush endpushonce'),
  ...fixed(tag('endprepend'), 'endprepend endprependonce'),
  ...fixed(`${tag('endpush')} endif;`, 'endpushif'),
  ...fixed(tag('endonce'), 'endonce'),

  props: (args) => tag('props', ...args),
  component: ([view, data = '[]']) => tag('componentView', view, data),
  slot: ([name, text]) => tag('slot', name) + (text ? echo(`e(${text})`) + tag('endslot') : ''),
  ...fixed(tag('endcomponent'), 'endcomponent'),
  ...fixed(tag('endslot'), 'endslot'),

  php: (args) => `${args};`,
  unset: (args) => `unset(${args});`,
  use: () => '',
  json: ([value]) => echo(`__json(${value})`),
  js: ([value]) => echo(`js_from(${value})`),
  class: ([list]) => `${echo(`__markup('class="')`)} ${echo(`e(__classes(${list}))`)} ${echo(`__markup('"')`)}`,
  ...Object.fromEntries(['checked', 'selected', 'disabled', 'required', 'readonly'].map((name) => [name, flag(name)])),
  lang: (args) => echo(`__(${args})`),
  vite: ([entries]) => echo(`e(__bundle(${entries}))`),
  asset: (args) => echo(`e(asset(${args}))`),
  svg: (args) => echo(`e(svg(${args}))`),
  ...fixed('', 'vitereactrefresh'),
};

/** Directives that have no equivalent. The value is true for one that opens a condition. */
export const UNCONVERTIBLE_DIRECTIVES: Record<string, boolean> = {
  ...Object.fromEntries(
    'can cannot canany env production error session role instanceof typeof'.split(' ').map((name) => [name, true]),
  ),
  ...Object.fromEntries(
    'inject csrf method dump dd style aware append choice livewire fragment endfragment extract inline'
      .split(' ')
      .map((name) => [name, false]),
  ),
};
