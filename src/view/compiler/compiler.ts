import { isPromise } from '../../support/index.ts';
import type { CompilerOptions } from '../compiler-options.ts';
import { isTruthy, warnIfEmpty } from '../runtime/php-semantics.ts';
import type { CompiledBody } from '../runtime/render-generator.ts';
import { tags } from '../tags/index.ts';
import { compileExpression } from './expressions.ts';
import { parse } from './parser.ts';
import type { WholeOrMember } from './printed-variables.ts';
import { type ListNode, lineOf, type Node } from './syntax.ts';
import { TemplateSyntaxError } from './template-syntax-error.ts';
import type { ViewReference } from './view-references.ts';

export interface Program {
  readonly root: CompiledBody;
  readonly blocks: ReadonlyMap<string, CompiledBody>;
  /** The names in its `props` tag. */
  readonly props: ReadonlySet<string>;
  readonly references: readonly ViewReference[];
  /** The names that it looks up. Missing unless these and `references` are all that its HTML can depend on. */
  readonly namesIfPure?: ReadonlySet<string>;
}

/** The view tags that run no code of the theme's, and read variables only through expressions. */
const PURE_TAGS = 'Break Capture Continue For If Include Once Output Prepend Push Set Switch'.split(' ');

export function compile(source: string, compilerOptions: CompilerOptions): Program {
  return new Compiler(compilerOptions).link(parse(source, compilerOptions.tags));
}

/**
 * Writes JavaScript for one template. The code has `frame` and `output` in scope, and waits by yielding.
 * Nothing from the template becomes an identifier: its names and text appear only as quoted strings.
 */
export class Compiler {
  /** The identifier of each block's body, by the block's name. */
  readonly blocks = new Map<string, string>();
  /** The content of each block, without its positions. */
  readonly blockContents = new Map<string, string>();
  hasLayout = false;
  readonly props = new Set<string>();
  readonly references: ViewReference[] = [];
  namesIfPure: Set<string> | undefined = new Set();
  /** In strict mode, the names that must be defined because they are printed. */
  readonly printedNames: Map<Node, WholeOrMember> | undefined;
  /** The node types of the tags around the code being compiled, outermost first. */
  readonly #enclosing: string[] = [];
  readonly #helpers = new Map<unknown, string>();
  readonly #functions: string[] = [];

  constructor(readonly compilerOptions: CompilerOptions) {
    this.printedNames = compilerOptions.strict ? new Map() : undefined;
  }

  /** Code that runs a tag or a list of tags. */
  statements(node: Node | null | undefined): string {
    if (!node) return '';
    if (node.typename === 'NodeList' || node.typename === 'Root') {
      return (node as ListNode).children.map((child) => this.statements(child)).join('\n');
    }
    const code = this.tag(node);
    return node.typename === 'Output' ? code : `frame.line = ${lineOf(node)};\n${code}`;
  }

  tag(node: Node): string {
    const tag = tags[node.typename];
    if (!tag) throw new TemplateSyntaxError(`unexpected ${node.typename}`, lineOf(node));
    if (!PURE_TAGS.includes(node.typename)) this.namesIfPure = undefined;
    return this.within(node.typename, () => tag.compile(node as never, this));
  }

  /** Compiles something as the inside of a tag, or of one part of a tag. */
  within(typename: string, compile: () => string): string {
    this.#enclosing.push(typename);
    const code = compile();
    this.#enclosing.pop();
    return code;
  }

  /** The types of the tags around the one being compiled, outermost first. */
  enclosingTags(): string[] {
    return this.#enclosing.slice(0, -1);
  }

  /** Whether the tag being compiled is somewhere within a tag of the given type. */
  isInside(typename: string): boolean {
    return this.enclosingTags().includes(typename);
  }

  /** Code for an expression's value, waited for if it is a promise. */
  value(node: Node): string {
    const { code, mayBePromise } = compileExpression(node, this);
    return mayBePromise ? this.wait(code, node) : code;
  }

  /** Code for an expression that is tested. */
  condition(node: Node): string {
    const { isPhp, strict } = this.compilerOptions;
    if (isPhp) return `${this.helper(isTruthy)}(${this.value(node)})`;
    return strict ? `${this.helper(warnIfEmpty)}(frame, ${this.value(node)})` : this.value(node);
  }

  /** Code for an expression's value, which may still be a promise. */
  eventualValue(node: Node): string {
    return compileExpression(node, this).code;
  }

  /** Wraps code so that it waits for its result, if that is a promise. */
  wait(code: string, node: Node): string {
    return `(${this.helper(isPromise)}(held = ${code}) ? (frame.line = ${lineOf(node)}, yield held) : held)`;
  }

  /** Wraps code in a `Body` function, and returns that function's identifier. */
  body(code: string): string {
    const identifier = `body${this.#functions.length}`;
    this.#functions.push(`function* ${identifier}(frame, output, argument) {\nlet held;\n${code}\n}`);
    return identifier;
  }

  /** The identifier by which compiled code refers to a runtime function or constant. */
  helper(value: unknown): string {
    const identifier = this.#helpers.get(value) ?? `helper${this.#helpers.size}`;
    this.#helpers.set(value, identifier);
    return identifier;
  }

  link(tree: ListNode): Program {
    const root = this.body(this.statements(tree));
    const blocks = [...this.blocks].map(([name, body]) => `[${JSON.stringify(name)}, ${body}]`);
    const code = `'use strict';\n${this.#functions.join('\n')}\nreturn { root: ${root}, blocks: new Map([${blocks}]) };`;
    const bodies = new Function(...this.#helpers.values(), code)(...this.#helpers.keys());
    return { ...bodies, props: this.props, references: this.references, namesIfPure: this.namesIfPure };
  }
}
