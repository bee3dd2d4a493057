import type { BladeProgram } from '../blade/to-php.ts';
import { FUNCTIONS_THAT_MUTATE_ARRAYS } from '../expressions/calls.ts';
import { type Code, operand, PRECEDENCE } from '../expressions/code.ts';
import { ACF_ROW_VARIABLE, type NunjucksTranslator } from '../expressions/to-nunjucks.ts';
import {
  assignedVariables,
  calledMethod,
  calledName,
  isVariable,
  nameOf,
  type PhpNode,
  sourceOf,
  statementsOf,
  stringOf,
  switchBranches,
  Unconvertible,
  unconvertibleReason,
  walk,
} from '../php-ast.ts';
import { viewPortComment } from '../port-comments.ts';
import { loopHead } from './loop-head.ts';
import { printsNothing, tagsToEmulateResetPostdata } from './side-effects.ts';
import type { TagWriter } from './tag-writer.ts';

/** A view has no cursor, so these have nothing to do. */
const LOOP_HOUSEKEEPING = /^(?:the_post|the_row|rewind_posts|wp_reset_postdata|wp_reset_query|reset_rows)$/;
/** What these give is markup already. */
const GIVES_MARKUP =
  /^(?:__json|get_search_form|wp_nav_menu|wp_get_attachment_image|get_the_post_thumbnail|get_the_posts_\w+|do_shortcode)$/;
const INTERNAL_CALL = /__(?:text|tag)\(/;

/** Writes a view's statements as Nunjucks. */
export class ViewWriter {
  readonly #program: BladeProgram;
  readonly #to: NunjucksTranslator;
  readonly #tags: TagWriter;
  /** The variables that have been set so far. */
  readonly #assigned = new Set<string>();
  /** The white space at the start of the current line. */
  #indent = '';
  #isInWhile = false;

  constructor(program: BladeProgram, to: NunjucksTranslator, tags: TagWriter) {
    this.#program = program;
    this.#to = to;
    this.#tags = tags;
  }

  write(statements: PhpNode[], isRoot = false): string {
    let output = '';
    let followsCode = false;
    const postChanges = tagsToEmulateResetPostdata(statements);
    for (const [at, node] of statements.entries()) {
      if (isRoot && this.#isEarlyReturn(node)) {
        const test = this.#attempt(
          node.test,
          () => `{% if ${this.#to.not(this.#to.translate(node.test)).text} %}`,
          '{% if false %}',
        );
        return `${output}${test}${this.write(statements.slice(at + 1), true).trimEnd()}\n{% endif %}\n`;
      }
      const isText = calledName(node) === '__text';
      const code =
        (postChanges.get(node) ?? '') + this.#attempt(node, () => this.#listCopies(node) + this.#statement(node));
      const isSilent = /^\{(?:% set|# port)/.test(code);
      // A statement that leaves nothing takes its line with it.
      if (!code && !isText) output = output.replace(/\n?[ \t]*$/, '');
      output += followsCode && isSilent ? `\n${this.#indent}${code}` : code;
      followsCode = !isText && (isSilent || (followsCode && !code));
    }
    return output;
  }

  #attempt(node: PhpNode, convert: () => string, fallback = ''): string {
    try {
      return this.#indented(convert(), node);
    } catch (error) {
      const code =
        calledName(node) === '__unconvertible'
          ? String(stringOf(node.arguments[1]))
          : sourceOf(node, this.#program.php);
      if (!INTERNAL_CALL.test(code) || node.kind === 'expressionstatement')
        return (
          viewPortComment(
            unconvertibleReason(error),
            code.replace(/^echo e\((.*)\);$/s, '$1').replace(/^__tag\('(\w+)', /, '@$1('),
          ) + fallback
        );
      // The statement has a body, which is kept and never printed.
      const body =
        node.kind === 'switch'
          ? statementsOf(node.body).flatMap((one) => statementsOf(one.body))
          : statementsOf(node.body);
      const kept = this.write(
        body.filter(({ kind }) => kind !== 'break').filter((one) => calledName(one) !== '__else'),
      );
      return `${viewPortComment(unconvertibleReason(error), code.split('\n', 1).join())}{% for item in [] %}${kept}{% endfor %}`;
    }
  }

  /** Only a lone tag can be indented as a whole. */
  #indented(code: string, node: PhpNode): string {
    const isLoneTag = (node.kind === 'echo' || node.kind === 'expressionstatement') && calledName(node) !== '__text';
    return isLoneTag && !code.startsWith('{#') ? code.replaceAll('\n', `\n${this.#indent}`) : code;
  }

  #statement(node: PhpNode): string {
    switch (node.kind) {
      case 'expressionstatement':
        return this.#expression(node.expression);
      case 'echo':
        return node.expressions.map((expression) => this.#echo(expression)).join('');
      case 'if':
        return `${this.#if(node)}{% endif %}`;
      case 'switch':
        return this.#switch(node);
      case 'foreach':
      case 'while':
      case 'for':
        return this.#loop(node);
      case 'break':
      case 'continue':
        if (node.level) break;
        return `{% ${node.kind} %}`;
      case 'unset':
        return node.variables.map((variable) => this.#set(this.#to.removal(variable))).join('');
      case 'global':
        if (node.items.every((item) => /^(?:post|wp_query)$/.test(nameOf(item)))) return '';
        throw new Unconvertible("PHP's globals are not available here");
      case 'noop':
      case 'usegroup':
        return '';
    }
    throw new Unconvertible(`a view has no "${node.kind}" statement, so move this to a composer`);
  }

  #expression(node: PhpNode): string {
    const name = calledName(node);
    if (name === '__text') {
      const text = this.#program.texts[Number(node.arguments[0]?.value)] ?? '';
      this.#indent = text.includes('\n')
        ? (/^[ \t]*/.exec(text.slice(text.lastIndexOf('\n') + 1))?.[0] ?? '')
        : this.#indent;
      return text;
    }
    if (name === '__tag') return this.#tags.write(node.arguments);
    if (name === '__else') return '{% else %}';
    if (node.kind === 'print') return this.#echo(node.expression);
    if (calledMethod(node)?.method === 'the_post' && !this.#isInWhile)
      throw new Unconvertible("outside a loop, set `post` to one of the query's posts");
    if (LOOP_HOUSEKEEPING.test(name || (calledMethod(node)?.method ?? ''))) return '';
    const [first] = node.arguments ?? [];
    if (name === 'setup_postdata' && first?.kind === 'assign' && isVariable(first.left, 'post'))
      return this.#expression({ ...node, arguments: [first.right] });
    if (name === 'setup_postdata' && first)
      return nameOf(first) === 'post' ? '' : `{% set post = get_post(${this.#to.translate(first).text}) %}`;
    if (name === 'printf') return this.#echo({ ...node, what: { kind: 'name', name: 'sprintf' } as PhpNode });
    const assignment = this.#to.assignmentOf(node);
    if (assignment) return this.#set(assignment);
    const { text } = this.#to.translate(node);
    // PHP prints these as they are, and drops what any other function returns.
    if (/^(?:_ex?|the_sub_field)$/.test(name)) return this.#echo(node);
    return printsNothing(node) ? `{% set unused = ${text} %}` : `{{ ${text} }}`;
  }

  #listCopies(node: PhpNode): string {
    if (node.kind !== 'expressionstatement' && node.kind !== 'echo') return '';
    const lists = [...walk(node)]
      .filter((one) => one.kind === 'call' && FUNCTIONS_THAT_MUTATE_ARRAYS.test(calledName(one)))
      .flatMap((call) => call.arguments);
    const copy = (variable: PhpNode) =>
      this.#set({ variable, value: this.#to.library('array_values', this.#to.translate(variable)) });
    return lists
      .filter(({ kind }) => kind === 'variable')
      .map(copy)
      .join('');
  }

  #set({ variable, value }: { variable: PhpNode; value: Code }): string {
    const name = this.#to.translate(variable).text;
    this.#assigned.add(name);
    if (name === 'query') this.#to.hasQuery = true;
    return `{% set ${name} = ${value.text} %}`;
  }

  #echo(node: PhpNode): string {
    const name = calledName(node);
    const [first] = node.arguments ?? [];
    if (name === '__markup') return stringOf(first) ?? '';
    const isEscaped = name === 'e' && first;
    const code = this.#to.translate(isEscaped ? first : node);
    const isPlain = isEscaped || GIVES_MARKUP.test(name) || calledName(node.trueExpr ?? undefined) === '__markup';
    return isPlain ? `{{ ${code.text} }}` : `{{ ${operand(code, PRECEDENCE.atom)} | safe }}`;
  }

  #if(node: PhpNode): string {
    const tests = [node];
    for (let next = node.alternate; next?.kind === 'if'; next = next.alternate) tests.push(next);
    const failures = tests
      .map(({ test }, at) => this.#attempt(test, () => this.#opening(test, at ? 'elif' : 'if')))
      .filter((code) => code.startsWith('{#'));
    // Without its condition, no branch is known to be the right one.
    if (failures.length > 0) return `${failures.join('')}{% if false %}${this.#chain(node, 'if')}{% endif %}`;
    return this.#chain(node, 'if');
  }

  #chain(node: PhpNode, word: 'if' | 'elif'): string {
    const opening = this.#attempt(node.test, () => this.#opening(node.test, word));
    const body = this.write(statementsOf(node.body));
    const { alternate } = node;
    const rest =
      alternate?.kind === 'if'
        ? this.#chain(alternate, 'elif')
        : alternate
          ? `{% else %}${this.write(statementsOf(alternate))}`
          : '';
    return (opening.startsWith('{#') ? `{% ${word} false %}` : opening) + body + rest;
  }

  /** A condition may assign, as in `if ($image = get_field('image'))`. */
  #opening(test: PhpNode, word: 'if' | 'elif'): string {
    const assignment = word === 'if' && test.kind === 'assign' ? this.#to.assignmentOf(test) : undefined;
    return `${assignment ? this.#set(assignment) : ''}{% ${word} ${this.#to.translate(assignment ? test.left : test).text} %}`;
  }

  #switch(node: PhpNode): string {
    const to = this.#to;
    const branches = switchBranches(node).map(({ values, statements }, at) => {
      const tests = values.map((value) => to.binary(node.test, '==', value).text).join(' or ');
      return `{% ${at === 0 ? `if ${tests || 'true'}` : tests ? `elif ${tests}` : 'else'} %}${this.write(statements)}`;
    });
    return branches.length > 0 ? `${branches.join('')}{% endif %}` : '';
  }

  #loop(node: PhpNode): string {
    const to = this.#to;
    const head = loopHead(to, node);
    const declarations = this.#outlivingVariables(node).map(
      (name) => `{% set ${name} = coalesce(${name}, none) %}\n${this.#indent}`,
    );
    const { rowScope, loopsInRow } = to;
    const wasInWhile = this.#isInWhile;
    if (head.startsWith(ACF_ROW_VARIABLE)) to.rowScope = 'inside';
    to.loopsInRow = head.startsWith(ACF_ROW_VARIABLE) ? 0 : loopsInRow + 1;
    this.#isInWhile ||= node.kind === 'while';
    const body = this.write(statementsOf(node.body));
    [to.rowScope, to.loopsInRow, this.#isInWhile] = [rowScope, loopsInRow, wasInWhile];
    return `${declarations.join('')}{% for ${head} %}${body}{% endfor %}`;
  }

  /** A variable that is first set in a Nunjucks loop ends with that loop, and in PHP it does not. */
  #outlivingVariables(loop: PhpNode): string[] {
    const rest = this.#program.php.slice(loop.loc?.end.offset);
    return [...new Set(assignedVariables(loop.body))].filter(
      (name) => name && name !== 'post' && !this.#assigned.has(name) && new RegExp(`\\$${name}\\b`).test(rest),
    );
  }

  #isEarlyReturn(node: PhpNode): boolean {
    const isBlank = (one: PhpNode) =>
      calledName(one) === '__text' && !this.#program.texts[Number(one.expression.arguments[0]?.value)]?.trim();
    const [only, ...others] =
      node.kind === 'if' && !node.alternate ? statementsOf(node.body).filter((one) => !isBlank(one)) : [];
    return only?.kind === 'return' && others.length === 0;
  }
}
