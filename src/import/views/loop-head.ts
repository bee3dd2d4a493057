import { operand, PRECEDENCE } from '../expressions/code.ts';
import { ACF_ROW_VARIABLE, type NunjucksTranslator } from '../expressions/to-nunjucks.ts';
import { assignedVariables, calledMethod, calledName, nameOf, type PhpNode, Unconvertible } from '../php-ast.ts';

/** What goes into `{% for … %}` for one of PHP's loops. */
export function loopHead(to: NunjucksTranslator, loop: PhpNode): string {
  if (loop.kind === 'foreach') return foreachHead(to, loop);
  return loop.kind === 'while' ? whileHead(to, loop.test) : forHead(to, loop);
}

function foreachHead(to: NunjucksTranslator, { key, value, source }: PhpNode): string {
  const target = value as PhpNode;
  if (target.byref) throw new Unconvertible('a loop variable by reference has no equivalent');
  const isUnpacked = target.kind === 'list' || target.kind === 'array';
  if (isUnpacked && (key || target.items.some((item) => item.key)))
    throw new Unconvertible('this kind of unpacking has no equivalent');
  const names = (isUnpacked ? target.items.map((item) => item.value as PhpNode) : [key ?? [], target].flat()).map(
    (one) => to.translate(one).text,
  );
  const items = to.translate(source);
  return `${names.join(', ')} in ${operand(key ? to.library('entries', items) : items, PRECEDENCE.or)}`;
}

function whileHead(to: NunjucksTranslator, test: PhpNode): string {
  const { target, method } = calledMethod(test) ?? {};
  if (calledName(test) === 'have_posts') return `post in ${to.mainPosts}`;
  if (calledName(test) === 'have_rows') return `${ACF_ROW_VARIABLE} in ${to.rows(test.arguments).text}`;
  if (target && method === 'have_posts') return `post in ${to.member(to.translate(target), 'posts').text}`;
  throw new Unconvertible('a view has no while loop, so give it a list from a composer');
}

function forHead(to: NunjucksTranslator, { init: [start], test, increment: [step], body }: PhpNode): string {
  const [limit] = test as unknown as PhpNode[];
  const name = nameOf(start?.left);
  const addsOne =
    step?.kind === 'assign' ? step.operator === '+=' && Number(step.right.value) === 1 : step?.type === '+';
  const counts =
    name &&
    addsOne &&
    !assignedVariables(body).includes(name) &&
    nameOf(step?.what ?? step?.left) === name &&
    nameOf(limit?.left) === name &&
    /^<=?$/.test(limit?.type ?? '');
  if (!counts || !start || !limit) throw new Unconvertible('only a loop that counts up by one can be converted');
  const end =
    limit.type === '<'
      ? to.translate(limit.right)
      : to.binary(limit.right, '+', { kind: 'number', value: '1' } as PhpNode);
  const from = to.translate(start.right);
  return `${name} in range(${(from.type === 'number' ? from : to.library('intval', from)).text}, ${end.text})`;
}
