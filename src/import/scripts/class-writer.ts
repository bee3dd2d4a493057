import { formatListLiteral, indent } from '../expressions/code.ts';
import { localName } from '../expressions/to-typescript.ts';
import {
  nameOf,
  type PhpNode,
  shortName,
  sourceOf,
  statementsOf,
  Unconvertible,
  unconvertibleReason,
} from '../php-ast.ts';
import { scriptPortComment } from '../port-comments.ts';
import { type Declaration, membersOf, type SageTheme } from '../sage-theme.ts';
import { FunctionWriter } from './function-writer.ts';

/** Acorn's composers, Blade's components, and Sage 9's controllers, whose methods are in snake case in views. */
export type ClassKind = 'composer' | 'component' | 'controller';

const COMPOSER_MEMBERS = /^(?:wp|data|view|request|app|cache|constructor)$/;
/** `with()` runs before a view reads any other member, and unlike a constructor it can wait. */
const CONSTRUCT = 'await this.#construct();';
const NOT_CONVERTED = /^(?:render|__construct)$/;

/** A class's members with those of its traits and of its parents in the theme. Its own come first. */
export function allMembers(theme: SageTheme, { node, file }: Declaration, seen = new Set<PhpNode>()): Declaration[] {
  if (seen.size === seen.add(node).size) return [];
  const members = membersOf(node);
  const inherited = [
    ...members.flatMap((member) => member.traits ?? []),
    ...(node.extends ? [node.extends] : []),
  ].flatMap((name) => {
    const found = [...theme.classes.values()].find(
      (other) => other.node !== node && nameOf(other.node) === shortName(name),
    );
    return found ? allMembers(theme, found, seen) : [];
  });
  const all = [
    ...members
      .flatMap((member) => member.properties?.map((one) => ({ ...member, ...one })) ?? member)
      .map((one) => ({ node: one, file })),
    ...inherited,
  ];
  const keyOf = (member: PhpNode) => `${member.kind} ${nameOf(member)}`;
  return all.filter(
    (member, at) => !nameOf(member.node) || all.findIndex((other) => keyOf(other.node) === keyOf(member.node)) === at,
  );
}

export function findMember(members: Declaration[], kind: 'method' | 'property', name: string): Declaration | undefined {
  return members.find(({ node }) => node.kind === kind && nameOf(node) === name);
}

/** A PHP class as a composer for some views. */
export function writeComposer(theme: SageTheme, declaration: Declaration, kind: ClassKind, views: string[]): string {
  // A static property lasts for one request in PHP, so it becomes a field.
  const isState = (node: PhpNode) => node.kind === 'property' && nameOf(node) !== 'views';
  const members = allMembers(theme, declaration).filter(({ node }) => !node.isStatic || isState(node));
  const constructorMethod = findMember(members, 'method', '__construct');
  const promoted =
    constructorMethod?.node.arguments.filter((parameter) => (parameter as { flags?: number }).flags) ?? [];
  // Acorn gives a view the public members only if with() gives nothing.
  const hidesMembers =
    kind === 'composer' &&
    statementsOf(findMember(members, 'method', 'with')?.node.body).some(({ expr }) => expr?.items?.length !== 0);
  const memberName = (node: PhpNode) => {
    const name = nameOf(node);
    if (node.kind === 'method' && /^(?:with|override)$/.test(name)) return name;
    if (hidesMembers || node.isStatic || /^pr/.test(node.visibility ?? '') || COMPOSER_MEMBERS.test(name))
      return `#${name}`;
    return kind === 'controller' ? name.replace(/(?<=[a-z\d])[A-Z]/g, (letter) => `_${letter.toLowerCase()}`) : name;
  };
  const ofKind = (wanted: string) =>
    members.filter(({ node }) => node.kind === wanted && !NOT_CONVERTED.test(nameOf(node)));
  const methods = new Map(ofKind('method').map(({ node }) => [nameOf(node), memberName(node)]));
  // PHP keeps properties and methods apart, and JavaScript does not.
  const fields = [...ofKind('property').map(({ node }) => node), ...promoted];
  const properties = new Map(
    fields.map((node) => [nameOf(node), methods.has(nameOf(node)) ? `#${nameOf(node)}Value` : memberName(node)]),
  );
  const constants = new Map(
    members.flatMap(({ node }) => node.constants ?? []).map((one) => [nameOf(one), one.value as PhpNode]),
  );
  const className = nameOf(declaration.node);
  const writerFor = ({ file }: Declaration) =>
    new FunctionWriter(theme, file, { self: 'this', className, methods, properties, constants });

  const attempt = (member: Declaration, write: (writer: FunctionWriter) => string, fallback: string) => {
    try {
      return write(writerFor(member));
    } catch (error) {
      return [...scriptPortComment(unconvertibleReason(error), sourceOf(member.node, member.file.source)), fallback]
        .join('\n')
        .trim();
    }
  };
  const fieldCode = [
    ...ofKind('property'),
    ...promoted.map((node) => ({ node: { ...node, value: null }, file: declaration.file })),
  ].map((member) => {
    const field = `${properties.get(nameOf(member.node))}: any`;
    const value = member.node.value as PhpNode | null;
    return attempt(member, ({ to }) => `${field}${value ? ` = ${to.translate(value).text}` : ''};`, `${field};`);
  });
  const constructs = constructorMethod !== undefined && kind !== 'component';
  const methodCode = ofKind('method').map((member) => {
    const head = (parameters: string[]) =>
      `async ${methods.get(nameOf(member.node))}(${parameters.join(', ')}): Promise<any>`;
    return attempt(
      member,
      (writer) => {
        const before = constructs && nameOf(member.node) === 'with' ? [CONSTRUCT] : [];
        return `${head(writer.parameters(member.node))} ${writer.body(member.node, before)}`;
      },
      `${head(['..._args: any[]'])} {}`,
    );
  });
  const publicFields = [...properties.values()].filter((name) => !name.startsWith('#'));
  const constructorCode =
    constructorMethod &&
    attempt(
      constructorMethod,
      (writer) => {
        if (constructs) {
          if (constructorMethod.node.arguments.length > 0)
            throw new Unconvertible('nothing gives this constructor its arguments');
          return `async #construct(): Promise<any> ${writer.body(constructorMethod.node)}`;
        }
        return writeConstructor(writer, constructorMethod.node, new Set(promoted), properties, publicFields);
      },
      constructs ? 'async #construct() {}' : '',
    );
  if (constructs && !methods.has('with')) methodCode.unshift(`async with() {\n  ${CONSTRUCT}\n}`);

  const header = `static views = ${formatListLiteral(
    '[',
    views.map((view) => `'${view}'`),
    ']',
  )};`;
  const parts = [header, fieldCode.join('\n'), constructorCode, ...methodCode].filter(Boolean);
  return `export default class ${className === 'Composer' ? 'BaseComposer' : className} extends Composer {\n${indent(parts.join('\n\n'))}\n}`;
}

/** A component's constructor gets its arguments from the view's data, and its public properties replace them. */
function writeConstructor(
  writer: FunctionWriter,
  node: PhpNode,
  promoted: Set<PhpNode>,
  properties: Map<string, string>,
  publicFields: string[],
): string {
  const before = node.arguments.flatMap((parameter) => {
    const name = nameOf(parameter);
    const fallback =
      parameter.value && (parameter.value as PhpNode).kind !== 'nullkeyword'
        ? ` ?? ${writer.to.translate(parameter.value as PhpNode).text}`
        : '';
    const local = `let ${localName(name)}: any = this.data.${name}${fallback};`;
    return promoted.has(parameter) ? [local, `this.${properties.get(name)} = ${localName(name)};`] : local;
  });
  const result = `return ${formatListLiteral(
    '{',
    publicFields.map((name) => `${name}: this.${name}`),
    '}',
  )};`;
  return `async override(): Promise<any> ${writer.body(node, before, [result])}`;
}
