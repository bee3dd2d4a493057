import type { Compiler } from '../compiler/compiler.ts';
import { lineOf, type Node } from '../compiler/syntax.ts';
import { TemplateSyntaxError } from '../compiler/template-syntax-error.ts';
import { BRANCH_TAGS, LOOP_BODY, LOOP_TAGS } from './control-flow-tags.ts';
import { loopLabel } from './for.ts';
import type { Tag } from './tag.ts';

interface JumpNode extends Node {
  readonly cond: Node | undefined;
}

/** `{% break [if condition] %}` */
export const breakTag = jumpTag('break', 'Break');

/** `{% continue [if condition] %}` */
export const continueTag = jumpTag('continue', 'Continue');

function jumpTag(word: string, typename: string): Tag<JumpNode> {
  return {
    word,

    parse(parser, lineno): JumpNode {
      const cond = parser.skipSymbol('if') ? parser.parseExpression() : undefined;
      parser.advanceAfterBlockEnd(word);
      return { typename, lineno, cond };
    },

    compile(node, compiler) {
      const code = jump(word, node, compiler);
      return node.cond ? `if (${compiler.condition(node.cond)}) { ${code} }` : code;
    },
  };
}

function jump(word: string, node: Node, compiler: Compiler): string {
  const enclosingTags = compiler.enclosingTags();
  const depth = enclosingTags.lastIndexOf(LOOP_BODY);
  if (depth === -1) throw new TemplateSyntaxError(`"${word}" must be inside a "for" loop`, lineOf(node));

  const crossed = enclosingTags.slice(depth + 1).filter((typename) => !BRANCH_TAGS.includes(typename));
  if (!crossed.every((typename) => LOOP_TAGS.includes(typename))) {
    throw new TemplateSyntaxError(`only conditions may stand between "${word}" and its "for" loop`, lineOf(node));
  }
  // Only the `else` branches of inner loops can be crossed here. Those loops are still open, so close them.
  return `${'frame.closeLoop(); '.repeat(crossed.length)}${word} ${loopLabel(depth)};`;
}
