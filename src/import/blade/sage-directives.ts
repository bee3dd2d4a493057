import { type Directive, echo, fixed, open } from './directives.ts';

const isQuoted = (code = '') => /^['"]/.test(code);
const keysOf = (keys: string[]) => keys.map((key) => `[${key}]`).join('');

/** After a field's name, a quoted argument is a key of its value, and any other is its post. */
function field([name, ...rest]: string[]): string {
  return `get_field(${[name, ...rest.filter((arg) => !isQuoted(arg))]})${keysOf(rest.filter(isQuoted))}`;
}
const sub = ([name, ...keys]: string[]) => `get_sub_field(${name})${keysOf(keys)}`;
const option = ([name, ...keys]: string[]) => `get_field(${name}, 'option')${keysOf(keys)}`;
const rows: Directive = (args) => `while (have_rows(${args})):`;
const is =
  (read: typeof field): Directive =>
  (args) =>
    open(`${read(args.slice(0, -1))} === ${args.at(-1)}`);
const printIf =
  (test: (code: string) => string): Directive =>
  ([code = '', text]) =>
    open(test(code)) + (text ? `${echo(text)} endif;` : '');
const statement =
  (name: string): Directive =>
  (args) =>
    `${name}(${args});`;
const printed =
  (name: string): Directive =>
  (args) =>
    echo(`${name}(${args})`);
const date =
  (name: string): Directive =>
  (args) =>
    echo(`${name}(${args.length > 0 && !isQuoted(args[0]) ? `'', ${args[0]}` : args})`);

/** `true` as the last argument asks for links. */
function terms(list: (post: string, args: string[]) => string, isFirstOnly: boolean, postAt: number): Directive {
  return (all) => {
    const hasLinks = all.at(-1) === 'true';
    const args = hasLinks ? all.slice(0, -1) : all;
    const link = `${echo(`__markup('<a href="')`)} echo e(get_term_link($listed_term)); ${echo(`__markup('">')`)} echo e($listed_term->name); ${echo(`__markup('</a>')`)}`;
    const one = hasLinks ? link : 'echo e($listed_term->name);';
    const rest = isFirstOnly ? 'break;' : `if (! $loop->last) { ${echo(`__markup(', ')`)} }`;
    return `foreach (${list(args[postAt] ?? 'get_the_ID()', args)} as $listed_term): ${one} ${rest} endforeach;`;
  };
}
const categories = (post: string) => `get_the_category(${post})`;
const taxonomy = (post: string, [name]: string[]) => `get_the_terms(${post}, ${name})`;

/** The directives of Log1x/sage-directives. */
export const SAGE_DIRECTIVES: Record<string, Directive> = {
  query: (args) => `$query = new WP_Query(${args});`,
  posts: ([given]) => `foreach (__posts(${given ?? ''}) as $post):`,
  hasposts: ([given]) => open(`__posts(${given ?? ''})`),
  noposts: ([given]) => open(`! __posts(${given ?? ''})`),
  ...fixed('endforeach;', 'endposts endrepeat'),
  repeat: ([times]) => `foreach (range(1, ${times}) as $repeat):`,

  title: printed('get_the_title'),
  content: statement('the_content'),
  excerpt: statement('the_excerpt'),
  permalink: printed('get_permalink'),
  published: date('get_the_date'),
  modified: date('get_the_modified_date'),
  author: (args) => echo(`get_the_author_meta(${["'display_name'", ...args]})`),
  authorurl: ([id = "get_the_author_meta('ID')"]) => echo(`get_author_posts_url(${id})`),
  postmeta: ([first = '', second, single = 'true']) =>
    echo(
      isQuoted(first)
        ? `get_post_meta(${second ?? 'get_the_ID()'}, ${first}, ${single})`
        : `get_post_meta(${first}, ${second}, ${single})`,
    ),
  thumbnail(all) {
    const args = all.at(-1) === 'false' ? all.slice(0, -1) : all;
    const [post = 'get_the_ID()', size = "'thumbnail'"] = isQuoted(args[0]) ? [undefined, ...args] : args;
    return echo(`get_the_post_thumbnail${args === all ? '' : '_url'}(${post}, ${size})`);
  },
  image([given = '', size = "'thumbnail'", more]) {
    const found = isQuoted(given)
      ? `get_field(${given}) ?? get_sub_field(${given}) ?? get_field(${given}, 'option')`
      : given;
    const attributes = isQuoted(more) ? `['alt' => ${more}]` : (more ?? '[]');
    const id = "$found_image['id'] ?? $found_image";
    return `$found_image = ${found}; ${echo(/^.raw.$/.test(size) ? `wp_get_attachment_url(${id})` : `wp_get_attachment_image(${id}, ${size}, false, ${attributes})`)}`;
  },
  category: terms(categories, true, 0),
  categories: terms(categories, false, 0),
  term: terms(taxonomy, true, 1),
  terms: terms(taxonomy, false, 1),

  shortcode: printed('do_shortcode'),
  wpautop: printed('wpautop'),
  wpautokp: (args) => echo(`wpautop(wp_kses_post(${args}))`),
  action: statement('do_action'),
  filter: printed('apply_filters'),
  thememod: printed('get_theme_mod'),
  __: printed('__'),
  wphead: statement('wp_head'),
  wpfooter: statement('wp_footer'),
  wpbodyopen: statement('wp_body_open'),
  bodyclass: statement('body_class'),
  postclass: statement('post_class'),
  sidebar: statement('dynamic_sidebar'),
  menu: statement('wp_nav_menu'),
  hassidebar: (args) => open(`is_active_sidebar(${args})`),
  hasmenu: (args) => open(`has_nav_menu(${args})`),
  user: () => open('is_user_logged_in()'),

  field: (args) => echo(field(args)),
  hasfield: (args) => open(field(args)),
  isfield: (args) =>
    args.length > 2 && !isQuoted(args.at(-1))
      ? open(`${field(args.toSpliced(-2, 1))} === ${args.at(-2)}`)
      : is(field)(args),
  sub: (args) => echo(sub(args)),
  hassub: (args) => open(sub(args)),
  issub: is(sub),
  option: (args) => echo(option(args)),
  hasoption: (args) => open(option(args)),
  isoption: is(option),
  fields: rows,
  layouts: rows,
  group: rows,
  options: (args) => rows([...args, "'option'"]),
  hasfields: (args) => open(`have_rows(${args})`),
  hasoptions: (args) => open(`have_rows(${args}, 'option')`),
  layout: (args) => open(`get_row_layout() === ${args}`),
  ...fixed('endwhile;', 'endfields endlayouts endgroup endoptions'),

  istrue: printIf((code) => code),
  isfalse: printIf((code) => `isset(${code}) && ! ${code}`),
  isnull: printIf((code) => `is_null(${code})`),
  isnotnull: printIf((code) => `! is_null(${code})`),
  notempty: printIf((code) => `! empty(${code})`),
  set: ([name, value]) => `${name} = ${value};`,
  global: (args) => `global ${args};`,
  implode: printed('implode'),
  stylesheet: ([url]) => echo(url ? `'<link rel="stylesheet" href="' . ${url} . '">'` : `__markup('<style>')`),
  script: ([url]) => echo(url ? `'<script src="' . ${url} . '"></script>'` : `__markup('<script>')`),
  ...fixed(echo(`__markup('</style>')`), 'endstylesheet'),
  ...fixed(echo(`__markup('</script>')`), 'endscript'),
  ...fixed(
    'endif;',
    'endhasposts endnoposts endhassidebar endhasmenu enduser endfield endsub endoption endhasfields endhasoptions endlayout endistrue endisfalse endisnull endisnotnull endnotempty',
  ),
};
