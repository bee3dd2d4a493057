import { formatListLiteral } from './expressions/code.ts';
import { calledName, nameOf, type PhpNode, sourceOf, stringOf, walk } from './php-ast.ts';
import { scriptPortComment } from './port-comments.ts';
import type { PhpFile, SageTheme } from './sage-theme.ts';

type Settings = Record<string, unknown>;

const SIDEBAR_KEYS = ['name', 'description', 'before_widget', 'after_widget', 'before_title', 'after_title'];
const isSettings = (value: unknown): value is Settings => typeof value === 'object' && value !== null;

/** The text of theme.ts, with the menus, sidebars and image sizes that the PHP theme registers. */
export function writeThemeDefinition(theme: SageTheme, more: Settings): string {
  const found: Record<'menus' | 'sidebars' | 'imageSizes', Settings> = { menus: {}, sidebars: {}, imageSizes: {} };
  const comments: string[] = [];
  for (const file of theme.phpFiles) {
    for (const node of walk(file.tree)) {
      const name = node.kind === 'call' ? calledName(node) : '';
      if (!/^(?:register_nav_menus?|register_sidebar|add_image_size)$/.test(name)) continue;
      const [first, second, third = 0, crop = false] = node.arguments.map((argument) => evaluate(argument, file));
      if (name === 'register_nav_menus' && isSettings(first)) Object.assign(found.menus, first);
      else if (name === 'register_nav_menu' && typeof first === 'string') found.menus[first] = second ?? first;
      else if (
        name === 'add_image_size' &&
        typeof first === 'string' &&
        typeof second === 'number' &&
        typeof crop === 'boolean'
      ) {
        found.imageSizes[first] = { width: second, height: third, crop };
      } else if (name === 'register_sidebar' && isSettings(first) && typeof first.id === 'string') {
        found.sidebars[first.id] = {
          name: first.id,
          ...Object.fromEntries(Object.entries(first).filter(([key]) => SIDEBAR_KEYS.includes(key))),
        };
      } else
        comments.push(
          ...scriptPortComment(
            `these values in ${file.path} are not constant, or not supported`,
            sourceOf(node, file.source),
          ),
        );
    }
  }
  const sections = Object.entries(found).filter(([, settings]) => Object.keys(settings).length > 0);
  const definition = print({ semantics: 'php', ...Object.fromEntries(sections), ...more });
  return [
    `import { defineTheme } from 'wp-node';`,
    '',
    ...comments,
    `export default defineTheme(${definition});`,
    '',
  ].join('\n');
}

/** The value of an expression that needs no running. Undefined for any other. */
function evaluate(node: PhpNode, file: PhpFile): unknown {
  if (node.kind === 'number') return Number(node.value);
  if (node.kind === 'boolean') return node.value;
  if (/^(?:esc_html)?__$|^_x$/.test(calledName(node))) return stringOf(node.arguments[0]);
  if (node.kind === 'variable') {
    const earlier = [...walk(file.tree)].filter(
      ({ kind, left, loc }) =>
        kind === 'assign' && nameOf(left) === nameOf(node) && Number(loc?.end.offset) < Number(node.loc?.start.offset),
    );
    const value = earlier.at(-1)?.right;
    return value && evaluate(value, file);
  }
  const parts =
    node.kind === 'bin' && node.type === '+'
      ? [node.right, node.left]
      : calledName(node) === 'array_merge'
        ? node.arguments
        : undefined;
  if (parts) {
    const values = parts.map((part) => evaluate(part, file));
    return values.every(isSettings) ? Object.assign({}, ...values) : undefined;
  }
  if (node.kind !== 'array') return stringOf(node);
  const entries = node.items.map(({ key, value }) => [stringOf(key), evaluate(value as PhpNode, file)]);
  return entries.flat().includes(undefined) ? undefined : Object.fromEntries(entries);
}

function print(value: unknown): string {
  if (Array.isArray(value)) return formatListLiteral('[', value.map(print), ']');
  if (isSettings(value))
    return formatListLiteral(
      '{',
      Object.entries(value).map(([key, item]) => `${/^[a-z_]\w*$/i.test(key) ? key : print(key)}: ${print(item)}`),
      '}',
    );
  const json = JSON.stringify(value);
  return typeof value === 'string' && !value.includes("'") ? `'${json.slice(1, -1).replaceAll('\\"', '"')}'` : json;
}
