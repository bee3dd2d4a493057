import { Engine } from 'php-parser';
import { EncodingError } from '../support/index.ts';

/** A node of php-parser's tree. Which fields it has depends on its `kind`. */
export interface PhpNode {
  kind: string;
  loc: { start: { offset: number }; end: { offset: number } } | null;
  name: string | PhpNode;
  value: unknown;
  /** An operator, or the type of a cast. */
  type: string;
  operator: string;
  visibility: string;
  isStatic: boolean;
  unpack: boolean;
  byref: boolean;
  byRef: boolean;
  variadic: boolean;
  level: PhpNode | null;
  what: PhpNode;
  offset: PhpNode | false;
  left: PhpNode;
  right: PhpNode;
  key: PhpNode | null;
  test: PhpNode;
  cond: PhpNode;
  trueExpr: PhpNode | null;
  falseExpr: PhpNode;
  expr: PhpNode | null;
  expression: PhpNode;
  source: PhpNode;
  body: PhpNode;
  alternate: PhpNode | null;
  extends: PhpNode | null;
  conds: PhpNode[] | null;
  arguments: PhpNode[];
  arms: PhpNode[];
  children: PhpNode[];
  constants: PhpNode[];
  expressions: PhpNode[];
  increment: PhpNode[];
  init: PhpNode[];
  items: PhpNode[];
  properties: PhpNode[];
  traits: PhpNode[];
  variables: PhpNode[];
}

/** Thrown for code that has no sure equivalent. The message says why. */
export class Unconvertible extends Error {}

/** Why some code was not converted. A call with missing arguments, for example, fails as a TypeError. */
export function unconvertibleReason(error: unknown): string {
  if (error instanceof Unconvertible) return error.message;
  if (error instanceof EncodingError) return error.reason;
  if (error instanceof TypeError || error instanceof RangeError) return 'this code has a form that was not expected';
  throw error;
}

/** Parses PHP without running it. */
export function parsePhp(source: string): PhpNode {
  const engine = new Engine({ parser: { version: '8.4' }, ast: { withPositions: true } });
  try {
    return engine.parseCode(source, '') as unknown as PhpNode;
  } catch (cause) {
    throw new Unconvertible(`this PHP does not parse (${(cause as Error).message.replace(/ on line \d+/, '')})`, {
      cause,
    });
  }
}

/** The name of a variable, a function or a member. Empty if it is computed. */
export function nameOf(node: PhpNode | false | null | undefined): string {
  const name = node ? node.name : undefined;
  if (typeof name === 'string') return name;
  return name?.kind === 'identifier' ? nameOf(name) : '';
}

/** A name without its namespace. */
export function shortName(node: PhpNode | null): string {
  return nameOf(node).split('\\').at(-1) ?? '';
}

/** The function that a node calls by name, if any. */
export function calledName(node: PhpNode | undefined): string {
  const call = node?.kind === 'expressionstatement' ? node.expression : node;
  return call?.kind === 'call' && call.what.kind === 'name' ? shortName(call.what) : '';
}

export function isMemberLookup(node: PhpNode): boolean {
  return node.kind === 'propertylookup' || node.kind === 'nullsafepropertylookup';
}

/** The method that a node calls, and what it is called on. */
export function calledMethod(node: PhpNode | undefined): { target: PhpNode; method: string } | undefined {
  const call = node?.kind === 'expressionstatement' ? node.expression : node;
  if (call?.kind !== 'call' || !isMemberLookup(call.what) || (call.what.offset as PhpNode).kind !== 'identifier')
    return undefined;
  return { target: call.what.what, method: nameOf(call.what.offset) };
}

export function isVariable(node: PhpNode | undefined, name: string): boolean {
  return node?.kind === 'variable' && node.name === name;
}

export function stringOf(node: PhpNode | null | undefined | false): string | undefined {
  return node && (node.kind === 'string' || node.kind === 'nowdoc') ? String(node.value) : undefined;
}

export function statementsOf(body: PhpNode | null | undefined): PhpNode[] {
  return body ? (body.kind === 'block' ? body.children : [body]).filter(({ kind }) => kind !== 'noop') : [];
}

/** A node and every node below it. */
export function* walk(node: unknown): Generator<PhpNode> {
  if (typeof node !== 'object' || node === null) return;
  if ('kind' in node) yield node as PhpNode;
  for (const [field, child] of Object.entries(node)) if (field !== 'loc') yield* walk(child);
}

/** The code of a node. The parser's own range may leave out the start of a binary expression. */
export function sourceOf(node: PhpNode, source: string): string {
  let [start, end] = [source.length, 0];
  for (const { loc } of walk(node)) {
    [start, end] = [Math.min(start, loc?.start.offset ?? start), Math.max(end, loc?.end.offset ?? end)];
  }
  return source.slice(start, end).trim();
}

/** The branches of a `switch`, each with the values that choose it. `default` has none, and comes last. */
export function switchBranches(node: PhpNode): { values: PhpNode[]; statements: PhpNode[] }[] {
  const cases = statementsOf(node.body);
  let values: (PhpNode | null)[] = [];
  const branches = cases.flatMap((one, at) => {
    values.push(one.test);
    const all = statementsOf(one.body);
    const end = all.findIndex(({ kind }) => kind === 'break' || kind === 'return');
    if (all.length === 0 && at < cases.length - 1) return [];
    const statements = end < 0 ? all : all.slice(0, all[end]?.kind === 'return' ? end + 1 : end);
    const leavesEarly = statements.some((statement) =>
      [...walk(statement)].some(({ kind }) => kind === 'break' || kind === 'continue'),
    );
    if (leavesEarly || (end < 0 && at < cases.length - 1))
      throw new Unconvertible('a case of this switch runs into the next, or ends early');
    const branch = { values: values.includes(null) ? [] : (values as PhpNode[]), statements };
    values = [];
    return branch;
  });
  return branches.sort((one, other) => Number(one.values.length === 0) - Number(other.values.length === 0));
}

/** The names of the variables that some code assigns to, in whole or in part. */
export function assignedVariables(code: PhpNode | null): string[] {
  return [...walk(code)].flatMap((node) => {
    let target =
      node.kind === 'assign' ? node.left : node.kind === 'pre' || node.kind === 'post' ? node.what : undefined;
    while (target?.kind === 'offsetlookup') target = target.what;
    return target?.kind === 'variable' ? nameOf(target) : [];
  });
}
