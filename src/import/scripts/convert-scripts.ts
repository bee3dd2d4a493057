import { viewNameOfComposer } from '../../composers/index.ts';
import { indent } from '../expressions/code.ts';
import { nameOf, type PhpNode, sourceOf, stringOf, unconvertibleReason, walk } from '../php-ast.ts';
import { scriptPortComment } from '../port-comments.ts';
import { type Declaration, membersOf, type SageTheme } from '../sage-theme.ts';
import { allMembers, type ClassKind, findMember, writeComposer } from './class-writer.ts';
import { FunctionWriter, withImports } from './function-writer.ts';

const FOLDERS: [RegExp, ClassKind][] = [
  [/^app\/(?:View\/)?Composers\/(.+)\.php$/, 'composer'],
  [/^app\/(?:View\/)?(Components\/.+)\.php$/, 'component'],
  [/^app\/[Cc]ontrollers\/(.+)\.php$/, 'controller'],
];
/** Sage 9 runs a controller if its template is anywhere in the page's hierarchy. */
const MORE_SPECIFIC_VIEWS: Record<string, RegExp> = {
  page: /^(?:template-|front-page$)/,
  archive: /^(?:category|tag|taxonomy|author|date)\b/,
  singular: /^(?:single|page|template-)/,
  index: /^/,
};

/** A class that becomes a composer. `name` is its path below composers/. */
export interface ViewClass extends Declaration {
  name: string;
  kind: ClassKind;
  views: string[];
}

export function findViewClasses(theme: SageTheme): ViewClass[] {
  return [...theme.classes.values()].flatMap((declaration) => {
    const { node, file } = declaration;
    const [pattern, kind] = FOLDERS.find(([one]) => one.test(file.path)) ?? [];
    const name = pattern?.exec(file.path)?.[1];
    if (!kind || !name || node.kind !== 'class' || (node as { isAbstract?: boolean }).isAbstract) return [];
    return { ...declaration, name, kind, views: viewsOf(theme, declaration, name, kind) };
  });
}

function viewsOf(theme: SageTheme, declaration: Declaration, name: string, kind: ClassKind): string[] {
  const members = allMembers(theme, declaration);
  const stringsIn = (node: unknown) => [...walk(node)].flatMap((one) => stringOf(one)?.replaceAll('/', '.') ?? []);
  const own = viewNameOfComposer(name);
  if (kind === 'component')
    return [stringsIn(findMember(members, 'method', 'render')?.node).find((view) => theme.views.has(view)) ?? own];
  const listed = stringsIn(findMember(members, 'property', kind === 'composer' ? 'views' : 'template')?.node.value);
  if (kind === 'composer') return listed.length > 0 ? listed : [own];
  const template = listed[0] ?? own;
  if (template === 'app') return ['*'];
  const isFor = (view: string) =>
    view === template || view.startsWith(`${template}-`) || MORE_SPECIFIC_VIEWS[template]?.test(view);
  return [...theme.views.keys()].filter((view) => !view.includes('.') && isFor(view));
}

/** The parameters of each component's constructor, by the name of its view. */
export function findClassProps(theme: SageTheme, classes: ViewClass[]): Map<string, string[]> {
  const propsOf = (one: ViewClass) =>
    findMember(allMembers(theme, one), 'method', '__construct')?.node.arguments.map(nameOf) ?? [];
  return new Map(classes.filter(({ kind }) => kind === 'component').map((one) => [one.views.join(), propsOf(one)]));
}

/** The composers, and the theme's functions that they or the views call. Convert the views first. */
export function convertScripts(theme: SageTheme, classes: ViewClass[]): Map<string, string> {
  const files = new Map<string, string>();
  const add = (name: string, code: string) =>
    files.set(
      `composers/${name}.ts`,
      withImports(code, `${'../'.repeat(name.split('/').length - 1) || './'}_functions.ts`),
    );
  for (const one of classes) add(one.name, writeComposer(theme, one, one.kind, one.views));
  if (theme.functionsInViews.size > 0) {
    const methods = [...theme.functionsInViews].map(
      (name) => `${name}(...args: any[]) {\n  return (functions.${name} as any)(this, ...args);\n}`,
    );
    const body = indent(["static views = ['*'];", ...methods].join('\n\n'));
    add(
      'ThemeFunctions',
      `/** Lets every view call the theme's own functions. */\nexport default class ThemeFunctions extends Composer {\n${body}\n}`,
    );
  }

  // A Set's loop also visits what is added meanwhile, here the functions that these functions call.
  const calledIn = (code: string) =>
    [...theme.functions.keys()].filter((name) => new RegExp(`(?:functions\\.|await )${name}\\b`).test(code));
  const needed = new Set([...files.values()].flatMap(calledIn));
  const functions: string[] = [];
  for (const name of needed) {
    const code = writeFunction(theme, name, theme.functions.get(name) as Declaration);
    functions.push(code);
    for (const other of calledIn(code)) needed.add(other);
  }
  if (functions.length > 0) files.set('composers/_functions.ts', withImports(functions.join('\n\n'), undefined, false));
  return files;
}

function writeFunction(theme: SageTheme, name: string, { node, file, owner }: Declaration): string {
  const constants = new Map(
    (owner ? membersOf(owner) : [])
      .flatMap((member) => member.constants ?? [])
      .map((one) => [nameOf(one), one.value as PhpNode]),
  );
  const writer = new FunctionWriter(theme, file, { self: 'composer', className: nameOf(owner), constants });
  const head = (parameters: string[]) =>
    `export async function ${name}(${['composer: Composer', ...parameters].join(', ')}): Promise<any>`;
  try {
    return `${head(writer.parameters(node))} ${writer.body(node)}`;
  } catch (error) {
    return [
      ...scriptPortComment(unconvertibleReason(error), sourceOf(node, file.source)),
      `${head(['..._args: any[]'])} {}`,
    ].join('\n');
  }
}
