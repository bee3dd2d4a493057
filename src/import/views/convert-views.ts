import { ViewError, Views } from '../../view/index.ts';
import { type BladeProgram, bladeToPhp } from '../blade/to-php.ts';
import { NunjucksTranslator } from '../expressions/to-nunjucks.ts';
import {
  calledName,
  isVariable,
  nameOf,
  type PhpNode,
  parsePhp,
  stringOf,
  unconvertibleReason,
  walk,
} from '../php-ast.ts';
import { viewPortComment } from '../port-comments.ts';
import type { SageTheme } from '../sage-theme.ts';
import { TagWriter, toPropName } from './tag-writer.ts';
import { ViewWriter } from './view-writer.ts';

type Parsed = { source: string } & ({ program: BladeProgram; tree: PhpNode } | { failure: string });

const ALWAYS_IN_COMPONENT = /^(?:slot|attributes|loop|_[A-Z]+)$/;

/**
 * A Nunjucks view for each Blade view, by its path in the new theme.
 * @param classProps The constructor's parameters of each component that has a class, by view name.
 */
export function convertViews(theme: SageTheme, classProps: ReadonlyMap<string, string[]>): Map<string, string> {
  const parsed = new Map([...theme.views].map(([name, path]) => [name, parseView(theme, path)]));
  const tagsIn = (name: string, word: string) => {
    const view = parsed.get(name);
    const nodes = view && 'tree' in view ? [...walk(view.tree)] : [];
    return nodes.filter(
      (node) => node.kind === 'call' && calledName(node) === '__tag' && stringOf(node.arguments[0]) === word,
    );
  };
  const extended = [...parsed.keys()]
    .flatMap((name) => tagsIn(name, 'extends'))
    .flatMap((node) => [...walk(node.arguments[1])]);
  const layouts = new Set(extended.map((node) => stringOf(node)?.replaceAll('/', '.')));

  /** Without `@props` or a class, each attribute is a variable. */
  const implicitProps = (name: string) => {
    const view = parsed.get(name);
    if (!name.startsWith('components.') || tagsIn(name, 'props').length > 0) return [];
    return classProps.get(name) ?? (view && 'tree' in view ? freeVariables(view.tree) : []);
  };
  const propsOf = (name: string) => [
    ...implicitProps(name),
    ...tagsIn(name, 'props').flatMap((node) =>
      (node.arguments[1]?.items ?? []).map(({ key, value }) => toPropName(stringOf(key ?? (value as PhpNode)) ?? '')),
    ),
  ];

  const compiler = new Views({ paths: [], semantics: 'php' });
  const convert = (name: string, view: Parsed) => {
    if ('failure' in view) return `${viewPortComment(view.failure, `\n${view.source}`)}\n`;
    const to = new NunjucksTranslator(theme);
    const hasLayout = tagsIn(name, 'extends').length > 0;
    to.rowScope = hasLayout ? 'none' : 'maybe';
    const tags = new TagWriter(to, {
      propsOf,
      hasBlocks: hasLayout || layouts.has(name) || name.startsWith('layouts.'),
    });
    const props = implicitProps(name).map((prop) => to.variable(prop).text);
    const code =
      (props.length > 0 ? `{% props ${props.join(', ')} %}\n` : '') +
      new ViewWriter(view.program, to, tags).write(view.tree.children, true);
    try {
      compiler.compile(code);
      return code;
    } catch (error) {
      if (!(error instanceof ViewError)) throw error;
      return `${viewPortComment(`the converted view does not compile (${error.reason})`, `\n${view.source}`)}\n`;
    }
  };
  const pathOf = (name: string) => (theme.views.get(name) ?? '').replace(/^resources\/(.*)\.blade\.php$/, '$1.njk');
  return new Map([...parsed].map(([name, view]) => [pathOf(name), convert(name, view)]));
}

function parseView(theme: SageTheme, path: string): Parsed {
  try {
    const source = theme.read(path);
    const program = bladeToPhp(source, theme.directives);
    return { source, program, tree: withGlobalsAsVariables(parsePhp(program.php)) };
  } catch (error) {
    return { source: theme.readOrEmpty(path), failure: unconvertibleReason(error) };
  }
}

/** A view has the two globals of the Loop as variables, so `$GLOBALS['post']` is `$post` there. */
function withGlobalsAsVariables(tree: PhpNode): PhpNode {
  for (const node of walk(tree)) {
    const name = node.kind === 'offsetlookup' && isVariable(node.what, 'GLOBALS') && stringOf(node.offset || undefined);
    if (name === 'post' || name === 'wp_query')
      Object.assign(node, { kind: 'variable', name, what: null, offset: null });
  }
  return tree;
}

/** The variables that a view reads, other than those of its loops. */
function freeVariables(tree: PhpNode): string[] {
  const nodes = [...walk(tree)];
  const ofLoops = nodes
    .filter(({ kind }) => kind === 'foreach')
    .flatMap(({ key, value }) => [nameOf(key), nameOf(value as PhpNode)]);
  const names = nodes.filter(({ kind }) => kind === 'variable').map(nameOf);
  return [...new Set(names)].filter((name) => name && !ofLoops.includes(name) && !ALWAYS_IN_COMPONENT.test(name));
}
