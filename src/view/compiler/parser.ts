import nunjucks from 'nunjucks';
import { messageOf } from '../../support/index.ts';
import { type CustomTag, parseCustom } from '../tags/custom.ts';
import { tags } from '../tags/index.ts';
import type { Tag } from '../tags/tag.ts';
import { explainPhpSyntax, tagAt } from './php-syntax.ts';
import { type ListNode, lineOf, type Node } from './syntax.ts';
import { TemplateSyntaxError } from './template-syntax-error.ts';

interface Token {
  readonly type: string;
  readonly value: string;
  readonly lineno: number;
}

interface Lexer {
  readonly lineno: number;
  readonly index: number;
  isFinished(): boolean;
}

/** The parts of Nunjucks's parser that tags are parsed with. */
export interface Parser {
  peekToken(): Token | null;
  nextToken(): Token | null;
  /** Moves past a word, if it is next. */
  skipSymbol(word: string): boolean;
  /** Moves past a token of this type, if it is next. */
  skip(type: string): boolean;
  skipValue(type: string, value: string): boolean;
  parseExpression(): Node;
  /** A tag's body, up to one of the given tags, whose name is then the next token. */
  parseUntilBlocks(...tagNames: string[]): ListNode;
  /** Moves past `%}`, and without `tagName` past the tag's name too. */
  advanceAfterBlockEnd(tagName?: string): Token;
  fail(message: string): never;
  parseStatement(): Node | null;
  parseAsRoot(): ListNode;
}

const nunjucksInternals = nunjucks as unknown as {
  lexer: { lex(source: string): Lexer };
  parser: { Parser: new (lexer: Lexer) => Parser };
};

class ViewParser extends nunjucksInternals.parser.Parser {
  /** The tags being parsed, outermost first. */
  readonly openTags: Token[] = [];
  readonly #custom: ReadonlyMap<string, CustomTag>;

  constructor(lexer: Lexer, custom: ReadonlyMap<string, CustomTag>) {
    super(lexer);
    this.#custom = custom;
  }

  override parseStatement(): Node | null {
    const token = this.peekToken() ?? this.fail('expected a tag, got end of file');
    const parse = token.type === 'symbol' ? this.#syntaxOf(token.value) : undefined;
    this.openTags.push(token);
    if (parse) this.nextToken();
    const node = parse ? parse(this, token.lineno) : super.parseStatement();
    this.openTags.pop();
    return node;
  }

  #syntaxOf(word: string): Tag['parse'] {
    const custom = this.#custom.get(word);
    if (custom) return (parser, lineno) => parseCustom(parser, lineno, custom);
    return Object.values(tags).find((tag) => tag.word === word)?.parse;
  }
}

export function parse(source: string, custom: ReadonlyMap<string, CustomTag>): ListNode {
  const lexer = nunjucksInternals.lexer.lex(source);
  const parser = new ViewParser(lexer, custom);
  try {
    return parser.parseAsRoot();
  } catch (cause) {
    if (cause instanceof TemplateSyntaxError) throw cause;
    const { lineno } = cause as { lineno?: number };
    const hint = lexer.isFinished() && lineno === undefined ? undefined : explainPhpSyntax(tagAt(source, lexer.index));
    if (hint) throw new TemplateSyntaxError(hint, lineno ?? lineOf(lexer), { cause });
    const unclosed = parser.openTags.at(-1);
    // At the end of the file Nunjucks gives no line, so report the line of the unclosed tag.
    if (lineno === undefined && unclosed && lexer.isFinished()) {
      throw new TemplateSyntaxError(`the file ends before this "${unclosed.value}" tag is closed`, lineOf(unclosed), {
        cause,
      });
    }
    const message = cause instanceof TypeError ? 'unexpected or missing syntax' : messageOf(cause);
    throw new TemplateSyntaxError(message.replace(/^parse\w+: /, ''), lineno ?? lineOf(lexer), { cause });
  }
}
