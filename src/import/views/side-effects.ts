import { phpFunctions } from '../../php/index.ts';
import { assignedVariables, calledName, isVariable, type PhpNode, stringOf, walk } from '../php-ast.ts';

/** Whether a call that is a whole statement prints nothing in PHP. A view would print what it returns. */
export function printsNothing(call: PhpNode): boolean {
  const name = calledName(call);
  const isFalse = (node: unknown) => ['false', '0'].includes(String((node as PhpNode | undefined)?.value));
  const args = call.arguments ?? [];
  return (
    /^(?:get_(?!search_form|calendar)|array_|apply_filters)/.test(name) ||
    Object.hasOwn(phpFunctions, name) ||
    (name === 'the_title' && isFalse(args[2])) ||
    args.some(({ items }) => items?.some(({ key, value }) => stringOf(key) === 'echo' && isFalse(value)))
  );
}

/** The tags that make `wp_reset_postdata()` bring the earlier `post` back, by the statement that they come before. */
export function tagsToEmulateResetPostdata(statements: PhpNode[]): Map<PhpNode, string> {
  const setsPost = (statement: PhpNode) =>
    assignedVariables(statement).includes('post') ||
    [...walk(statement)].some(
      (node) => node.kind === 'call' && calledName(node) === 'setup_postdata' && !isVariable(node.arguments[0], 'post'),
    );
  const isReset = (statement: PhpNode) => /^wp_reset_(?:postdata|query)$/.test(calledName(statement));
  const tags = new Map<PhpNode, string>();
  let first: PhpNode | undefined;
  for (const statement of statements.some(isReset) ? statements : []) {
    if (first && isReset(statement)) {
      tags.set(first, '{% set outer_post = post %}').set(statement, '{% set post = outer_post %}');
      first = undefined;
    } else if (!first && setsPost(statement)) first = statement;
  }
  return tags;
}
