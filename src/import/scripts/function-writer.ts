import { type Code, indent, operand, PRECEDENCE } from '../expressions/code.ts';
import { localName, type ScriptScope, TypeScriptTranslator } from '../expressions/to-typescript.ts';
import {
  assignedVariables,
  calledMethod,
  calledName,
  isVariable,
  nameOf,
  type PhpNode,
  sourceOf,
  statementsOf,
  switchBranches,
  Unconvertible,
  unconvertibleReason,
  walk,
} from '../php-ast.ts';
import { scriptPortComment } from '../port-comments.ts';
import type { PhpFile, SageTheme } from '../sage-theme.ts';

/** Without a post as their argument, these read what `setup_postdata()` has set, even if `$post` is another. */
const READS_POSTDATA = /^(?:get_)?the_(?:content|author\w*)$/;

/** Writes the parameters and the body of a PHP function as TypeScript. */
export class FunctionWriter {
  readonly to: TypeScriptTranslator;
  readonly #file: PhpFile;
  readonly #self: string;
  /** The function that is being written. */
  #function: PhpNode | undefined;

  constructor(theme: SageTheme, file: PhpFile, scope: Omit<ScriptScope, 'closure'>) {
    this.#file = file;
    this.#self = scope.self;
    this.to = new TypeScriptTranslator(theme, { ...scope, closure: (node) => this.#closure(node) });
  }

  /** In PHP a caller may leave out nothing that has no default, so the types need not say more. */
  parameters({ arguments: all }: PhpNode): string[] {
    return all.map((parameter) => {
      if (parameter.byref) throw new Unconvertible('a parameter by reference has no equivalent');
      const name = localName(nameOf(parameter));
      if (parameter.variadic) return `...${name}: any[]`;
      return `${name}: any${parameter.value ? ` = ${this.to.translate(parameter.value as PhpNode).text}` : ''}`;
    });
  }

  /** @param before Statements that come first, and may use the function's variables. */
  body(node: PhpNode, before: string[] = [], after: string[] = []): string {
    this.#function = node;
    const code = [...before, this.#statements(statementsOf(node.body)), ...after].filter(Boolean).join('\n');
    // PHP converts the types of arguments, so TypeScript would object to code that works.
    const usesWp = /\bwp\./.test(code.replace(/^\s*\/\/.*/gm, ''));
    return block(
      [...(usesWp ? [`const wp: any = ${this.#self}.wp;`] : []), ...this.#declarations(node, []), code]
        .filter(Boolean)
        .join('\n'),
    );
  }

  /** PHP's variables last for the whole function, so they are declared at its start. */
  #declarations(node: PhpNode, outer: string[]): string[] {
    const known = new Set(['this', 'wp', ...outer, ...node.arguments.map(nameOf)]);
    const ofClosures = [...walk(node.body)]
      .filter(({ kind }) => kind === 'closure' || kind === 'arrowfunc')
      .flatMap((one) => [...walk(one.body), ...one.arguments]);
    const hidden = new Set(ofClosures);
    const names = [...walk(node.body)].filter((one) => one.kind === 'variable' && !hidden.has(one)).map(nameOf);
    const locals = [...new Set(names)].filter((name) => name && !known.has(name) && !/^_[A-Z]+$/.test(name));
    return locals.length > 0 ? [`let ${locals.map((name) => `${localName(name)}: any`).join(', ')};`] : [];
  }

  #closure(node: PhpNode): string {
    const parameters = `async (${this.parameters(node).join(', ')}) =>`;
    const isLocal = (name: string) => !node.arguments.map(nameOf).includes(name);
    if (node.kind === 'arrowfunc' && assignedVariables(node.body).some(isLocal))
      throw new Unconvertible('this arrow function sets a variable of its own');
    if (node.kind === 'arrowfunc')
      return `${parameters} ${operand(this.to.translate(node.body), PRECEDENCE.conditional).replace(/^\{.*\}$/s, '($&)')}`;
    const captured = (node as PhpNode & { uses: PhpNode[] }).uses;
    const changed = assignedVariables(node.body);
    if (captured.some((one) => !one.byref && changed.includes(nameOf(one))))
      throw new Unconvertible('this closure changes its own copy of a variable');
    const uses = captured.map(nameOf);
    return `${parameters} ${block([...this.#declarations(node, uses), this.#statements(statementsOf(node.body))].join('\n'))}`;
  }

  #statements(nodes: PhpNode[]): string {
    const convert = (node: PhpNode) => {
      try {
        return this.#statement(node);
      } catch (error) {
        return scriptPortComment(unconvertibleReason(error), sourceOf(node, this.#file.source)).join('\n');
      }
    };
    return nodes.map(convert).filter(Boolean).join('\n');
  }

  #block(body: PhpNode | null): string {
    return block(this.#statements(statementsOf(body)));
  }

  #statement(node: PhpNode): string {
    const { to } = this;
    const test = (one: PhpNode) => to.test(to.translate(one)).text;
    switch (node.kind) {
      case 'expressionstatement':
        return this.#postdata(node.expression) ?? `${this.#expression(node.expression)};`;
      case 'return':
        return node.expr ? `return ${to.translate(node.expr).text};` : 'return null;';
      case 'if': {
        const { alternate } = node;
        const rest = alternate
          ? ` else ${alternate.kind === 'if' ? this.#statement(alternate) : this.#block(alternate)}`
          : '';
        return `if (${test(node.test)}) ${this.#block(node.body)}${rest}`;
      }
      case 'switch':
        return switchBranches(node)
          .map(({ values, statements }, at) => {
            const tests = values.map((value) => to.binary(node.test, '==', value).text).join(' || ');
            return `${tests || at === 0 ? `if (${tests || 'true'}) ` : ''}${block(this.#statements(statements))}`;
          })
          .join(' else ');
      case 'foreach': {
        const value = node.value as PhpNode;
        if (value.kind !== 'variable' || value.byref)
          throw new Unconvertible('this kind of loop variable has no equivalent');
        const names = node.key
          ? `[${to.translate(node.key).text}, ${to.translate(value).text}]`
          : to.translate(value).text;
        return `for (${names} of ${to.library(node.key ? 'entries' : 'array_values', to.translate(node.source)).text}) ${this.#block(node.body)}`;
      }
      case 'while':
        if (calledMethod(node.test)?.method === 'have_posts') return this.#queryLoop(node);
        return `while (${test(node.test)}) ${this.#block(node.body)}`;
      case 'for': {
        const list = (nodes: PhpNode[]) => nodes.map((one) => this.#expression(one)).join(', ');
        const tests = (node.test as unknown as PhpNode[]).map(test).join(', ');
        return `for (${list(node.init)}; ${tests}; ${list(node.increment)}) ${this.#block(node.body)}`;
      }
      case 'break':
      case 'continue':
        if (node.level) break;
        return `${node.kind};`;
      case 'unset':
        return node.variables.map((variable) => `${this.#assign(to.removal(variable))};`).join('\n');
      case 'static':
        // Without a first value, such a variable only saves working a result out again.
        if (node.variables.every(({ kind }) => kind === 'variable')) return '';
        break;
      case 'global':
        if (node.items.every((item) => nameOf(item) === 'post')) return 'post = await wp.get_post();';
        return [
          ...(node.items.some((item) => nameOf(item) === 'post') ? ['post = await wp.get_post();'] : []),
          ...scriptPortComment("PHP's globals are not available here", sourceOf(node, this.#file.source)),
        ].join('\n');
    }
    throw new Unconvertible(`this kind of statement (${node.kind}) has no equivalent`);
  }

  get #hasGlobalPost(): boolean {
    return [...walk(this.#function)].some(({ kind, items }) => kind === 'global' && items.map(nameOf).includes('post'));
  }

  #postdata(node: PhpNode): string | undefined {
    const name = calledName(node);
    if (name === 'wp_reset_postdata' || name === 'wp_reset_query') return 'wp.wp_reset_postdata();';
    if (name !== 'setup_postdata') return undefined;
    if (this.#hasGlobalPost && isVariable(node.arguments[0], 'post')) return 'await wp.setup_postdata(post);';
    // In PHP, only the global $post changes the current post.
    if (![...walk(this.#function)].some((one) => READS_POSTDATA.test(calledName(one)))) return '';
    throw new Unconvertible('without the global $post, this changes some tags and not others, so pass them the post');
  }

  #queryLoop({ test, body }: PhpNode): string {
    const [first, ...rest] = statementsOf(body);
    const query = calledMethod(test)?.target as PhpNode;
    if (calledMethod(first)?.method !== 'the_post') throw new Unconvertible('this loop must begin with the_post()');
    const name = this.#hasGlobalPost ? 'post' : 'currentPost';
    const posts = this.to.library('array_values', this.to.member(this.to.translate(query), 'posts')).text;
    const code = [`await wp.setup_postdata(${name});`, this.#statements(rest)].join('\n');
    return `for (${this.#hasGlobalPost ? name : `const ${name}`} of ${posts} as any[]) ${block(code)}`;
  }

  #expression(node: PhpNode): string {
    const [list, ...items] = calledName(node) === 'array_push' ? node.arguments : [];
    const pushed =
      list &&
      this.to.assignment(
        list,
        this.to.library(
          'array_merge',
          this.to.translate(list),
          this.to.array(items.map((value) => ({ value }) as PhpNode)),
        ),
      );
    const assignment = pushed ?? this.to.assignmentOf(node);
    return assignment ? this.#assign(assignment) : this.to.translate(node).text;
  }

  #assign({ variable, value }: { variable: PhpNode; value: Code }): string {
    const target = this.to.translate(variable).text;
    if (target.startsWith('await ')) throw new Unconvertible("a post's content cannot be changed");
    return `${target.replace(/\?\.(\[)?/g, (_, bracket) => bracket ?? '.')} = ${value.text}`;
  }
}

function block(code: string): string {
  return code ? `{\n${indent(code)}\n}` : '{}';
}

/** A module's code, after the imports that it needs. */
export function withImports(code: string, functionsPath: string | undefined, isClass = true): string {
  const used = code.replace(/^\s*\/\/.*/gm, '');
  const names = [isClass ? 'Composer' : 'type Composer', ...(/\bphp\.\w+\(/.test(used) ? ['phpFunctions as php'] : [])];
  const functions =
    functionsPath && /\bfunctions\.\w/.test(used) ? `import * as functions from '${functionsPath}';\n` : '';
  return `import { ${names.join(', ')} } from 'wp-node';\n${functions}\n${code}\n`;
}
