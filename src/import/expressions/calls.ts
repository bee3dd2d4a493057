import { isTemplateTag, TEMPLATE_TAG_NAMES } from '../../facade/index.ts';
import { phpFunctions } from '../../php/index.ts';
import { isNaviBuild, NAVI_FUNCTION } from '../navi.ts';
import { calledMethod, calledName, nameOf, type PhpNode, shortName, stringOf, Unconvertible } from '../php-ast.ts';
import { staticFunctionName } from '../sage-theme.ts';
import { translateAsset, translateSvg } from './assets.ts';
import { atom, type Code } from './code.ts';
import type { Translator } from './translator.ts';

type Rule = (to: Translator, ...args: Code[]) => Code;

/** PHP's own functions, and Laravel's helpers, that wp-node lacks. Any other unknown name is WordPress's or a plugin's. */
const NOT_IN_WORDPRESS =
  /^(?:(?:array|str|mb|preg|ob|ctype|file|filter|var|func|curl|date|hash|iconv|json|libxml|session|stream|spl)_\w+|str[a-z]+|\w*sort|f(?:open|read|write|close)|is_(?:a|callable|countable|dir|file|float|iterable|readable|scalar)|(?:class|method|property)_exists|call_user_func\w*|get_(?:class|object_vars|header|footer|sidebar|template_part)|locate_template|compact|extract|defined?|constant|gettype|print_r|printf|sha1|base64_\w+|shuffle|range|current|key|next|prev|parse_(?:url|str)|pathinfo|dirname|glob|mktime|gmdate|microtime|wordwrap|substr_\w+|htmlentities|htmlspecialchars_decode|(?:un)?serialize|addslashes|pow|sqrt|intdiv|header|set[a-z]+|error_log|exec|system|app|config|env|view|request|route|url|session|old|now|optional|tap|value|dd|dump|mix|bundle|trans|\w+_path|(?:add|remove)_(?:action|filter|shortcode)|wp_(?:enqueue|register|localize|add_inline)_\w+)$/;
/** Arguments beyond these counts change the result in ways that the equivalents lack. */
const MAX_ARGUMENTS: Record<string, number> = {
  preg_match: 2,
  preg_replace: 3,
  preg_split: 2,
  str_replace: 3,
  strip_tags: 1,
  strpos: 2,
  substr_count: 2,
  md5: 1,
  array_map: 2,
  array_filter: 2,
  array_column: 2,
  array_keys: 1,
  array_slice: 3,
  array_reverse: 1,
  array_chunk: 2,
  basename: 1,
  ucwords: 1,
  str_word_count: 1,
  round: 2,
  json_encode: 1,
  intval: 1,
  count: 1,
};
/** These take flags, which change nothing that a page shows. */
const IGNORES_FLAGS = /^(?:htmlspecialchars|html_entity_decode|json_decode|strlen|strtolower|strtoupper)$/;
export const FUNCTIONS_THAT_MUTATE_ARRAYS = /^array_(?:shift|pop)$/;
const ALIASES: Record<string, string> = {
  e: 'htmlspecialchars',
  join: 'implode',
  wp_list_pluck: 'array_column',
  current: 'reset',
  head: 'reset',
  last: 'end',
  gmdate: 'date',
  is_integer: 'is_int',
};
const TAG_ALIASES: Record<string, string> = {
  get_language_attributes: 'language_attributes',
  get_page: 'get_post',
  get_home_url: 'home_url',
};
const TAG_BY_LOWER_CASE = new Map(TEMPLATE_TAG_NAMES.map((name) => [name.toLowerCase(), name]));

const library =
  (name: string): Rule =>
  (to, ...args) =>
    to.library(name, ...args);
const same: Rule = (_, value = atom('[]')) => value;

const STATIC_HELPERS: Record<string, Rule> = {
  'Str::limit': library('str_limit'),
  'Str::slug': library('str_slug'),
  'Str::lower': library('strtolower'),
  'Str::upper': library('strtoupper'),
  'Str::ucfirst': library('ucfirst'),
  'Str::length': library('strlen'),
  'Str::replace': library('str_replace'),
  'Str::substr': library('substr'),
  'Str::title': (to, text) => to.library('ucwords', to.library('strtolower', text as Code)),
  'Str::contains': library('str_contains'),
  'Str::startsWith': library('str_starts_with'),
  'Str::endsWith': library('str_ends_with'),
  'Arr::get': library('data_get'),
  'Arr::pluck': library('array_column'),
};

/** A Collection is a plain list or dictionary here. */
const COLLECTION_METHODS: Record<string, Rule> = {
  all: same,
  toArray: same,
  values: library('array_values'),
  keys: library('array_keys'),
  count: library('count'),
  reverse: library('array_reverse'),
  merge: library('array_merge'),
  pluck: library('array_column'),
  chunk: library('array_chunk'),
  slice: library('array_slice'),
  filter: library('array_filter'),
  map: (to, items, callback) => to.library('array_map', callback as Code, items as Code),
  take: (to, items, count) =>
    count?.text.startsWith('-')
      ? to.library('array_slice', items as Code, count)
      : to.library('array_slice', items as Code, atom('0'), count as Code),
  join: (to, items, separator) => to.library('implode', separator as Code, items as Code),
  first: (to, items) => to.member(to.library('array_values', items as Code), atom('0')),
  last: (to, items) => to.orElse(to.library('end', items as Code), atom(to.nothing)),
  unique: library('array_unique'),
  sum: library('array_sum'),
  isEmpty: (to, items) => to.not(items as Code),
  isNotEmpty: library('boolval'),
};

/** How many arguments the methods above take here. The default is none. */
const COLLECTION_ARGUMENTS: Record<string, number> = {
  merge: 1,
  pluck: 1,
  chunk: 1,
  slice: 2,
  filter: 1,
  map: 1,
  take: 1,
  join: 1,
};

export function translateCall(node: PhpNode, to: Translator): Code {
  if (node.arguments.some(({ kind }) => /^(?:namedargument|variadic)/.test(kind)))
    throw new Unconvertible('named and spread arguments have no equivalent');
  if (isNaviBuild(node)) return to.own(NAVI_FUNCTION, [to.wordpress('menu_tree', translateAll(node.arguments, to))]);
  if (node.what.kind === 'staticlookup') return translateStaticCall(node, to);
  if (node.what.kind !== 'name') return translateMethodCall(node, to);

  const written = shortName(node.what);
  const [first] = node.arguments;
  const all = () => translateAll(node.arguments, to);
  if (/^asset(?:_path)?$/i.test(written) && first) return translateAsset(first, to);
  if (/^(?:svg|get_svg|svg_image)$/.test(written)) return translateSvg(node.arguments, to);
  if (to.theme.functions.has(written)) return to.own(written, all());
  const [, className] = node.arguments;
  if (written === 'is_a' && first && stringOf(className))
    return to.binary(first, 'instanceof', { kind: 'name', name: stringOf(className) } as PhpNode);
  if (written === 'collect') return same(to, ...all());
  if (written === 'sprintf')
    return to.library('vsprintf', ...all().slice(0, 1), to.array(node.arguments.slice(1).map(toArrayEntryNode)));
  if (written === 'function_exists' && isTemplateTag(stringOf(first) ?? '')) return atom('true', 'boolean');

  const tag = TAG_ALIASES[written] ?? TAG_BY_LOWER_CASE.get(written.toLowerCase());
  if (tag && (written !== 'get_home_url' || !first))
    return to.wordpress(tag, translateAll(node.arguments.map(withoutEchoOption), to));
  const name = ALIASES[written] ?? written.replace(/^mb_/, '');
  if (Object.hasOwn(phpFunctions, name)) return translateLibraryCall(name, node.arguments, to);
  if (NOT_IN_WORDPRESS.test(written)) throw new Unconvertible(`${written}() has no equivalent`);
  if (nameOf(node.what).lastIndexOf('\\') > 0 || to.theme.foreignFunctions.has(written))
    throw new Unconvertible(`${written}() is PHP that was not converted`);
  return to.wordpress(written, all());
}

function translateLibraryCall(name: string, given: PhpNode[], to: Translator): Code {
  const args = IGNORES_FLAGS.test(name) ? given.slice(0, 1) : given;
  if (args.length > (MAX_ARGUMENTS[name] ?? Infinity)) throw new Unconvertible(`${name}() takes fewer arguments here`);
  if (FUNCTIONS_THAT_MUTATE_ARRAYS.test(name) && args[0]) return to.library(name, to.ownCopy(args[0]));
  const callbackAt = { array_map: 0, array_filter: 1 }[name];
  return to.library(name, ...args.map((arg, at) => (at === callbackAt ? to.callback(arg) : to.translate(arg))));
}

function translateStaticCall({ what, arguments: args }: PhpNode, to: Translator): Code {
  const [owner, method] = [shortName(what.what), nameOf(what.offset)];
  const name = `${owner}::${method}`;
  const own = staticFunctionName(owner, method);
  if (name === 'Vite::asset' && args[0]) return translateAsset(args[0], to);
  if (to.theme.functions.has(own)) return to.own(own, translateAll(args, to));
  const rule =
    Object.hasOwn(STATIC_HELPERS, name) && !args.slice(1).some(({ kind }) => kind === 'array')
      ? STATIC_HELPERS[name]
      : undefined;
  if (!rule) throw new Unconvertible(`${name}() has no equivalent`);
  return rule(to, ...translateAll(args, to));
}

function translateMethodCall(node: PhpNode, to: Translator): Code {
  const { target, method = '' } = calledMethod(node) ?? {};
  if (target && method === 'have_posts') return to.library('boolval', to.member(to.translate(target), 'posts'));
  if (target && method === 'uri' && calledName(target) === 'asset') return to.translate(target);
  // Converted code makes no other object that has one of these methods.
  if (
    !target ||
    !Object.hasOwn(COLLECTION_METHODS, method) ||
    node.arguments.length > (COLLECTION_ARGUMENTS[method] ?? 0)
  ) {
    if (target) to.translate(target);
    throw new Unconvertible(method ? `the method ${method}() is PHP's` : 'this kind of call has no equivalent');
  }
  const [first] = node.arguments;
  if (method === 'pluck' && stringOf(first)?.includes('.')) throw new Unconvertible('pluck() takes no path here');
  if (/^(?:closure|arrowfunc)$/.test(first?.kind ?? '') && (first?.arguments.length ?? 0) > 1)
    throw new Unconvertible(`${method}() gives its callback no key here`);
  const args = node.arguments.map((arg) =>
    method === 'map' || method === 'filter' ? to.callback(arg) : to.translate(arg),
  );
  return (COLLECTION_METHODS[method] as Rule)(to, to.translate(target), ...args);
}

function translateAll(nodes: PhpNode[], to: Translator): Code[] {
  return nodes.map((node) => to.translate(node));
}

export function toArrayEntryNode(value: PhpNode): PhpNode {
  return { kind: 'entry', key: null, value } as PhpNode;
}

/** A template tag always returns its markup. */
function withoutEchoOption(node: PhpNode): PhpNode {
  return node.kind === 'array' ? { ...node, items: node.items.filter(({ key }) => stringOf(key) !== 'echo') } : node;
}
