/** A translated expression. `precedence` says how tightly it holds together: an operand with less gets parentheses. */
export interface Code {
  text: string;
  precedence: number;
  /** What it is known to give, in which case it needs no conversion. */
  type?: 'boolean' | 'number' | 'string';
}

export const PRECEDENCE = {
  conditional: 1,
  or: 2,
  and: 3,
  not: 4,
  comparison: 5,
  concat: 6,
  sum: 7,
  product: 8,
  unary: 9,
  atom: 10,
};

export const atom = (text: string, type?: Code['type']): Code => ({ text, precedence: PRECEDENCE.atom, type });

export function operand({ text, precedence }: Code, needed: number): string {
  return precedence < needed ? `(${text})` : text;
}

export function infix(left: Code, operator: string, right: Code, precedence: number, type?: Code['type']): Code {
  return { text: `${operand(left, precedence)} ${operator} ${operand(right, precedence + 1)}`, precedence, type };
}

export const isIdentifier = (name: string) => /^[a-z_]\w*$/i.test(name);

const MAX_LIST_LENGTH = 90;

/** A list or a dictionary, on one line if that is short. */
export function formatListLiteral(opening: string, items: string[], closing: string): string {
  const line = items.join(', ');
  if (line.length <= MAX_LIST_LENGTH && !line.includes('\n'))
    return opening === '{' && line ? `{ ${line} }` : opening + line + closing;
  return `${opening}\n${indent(items.join(',\n'))}\n${closing}`;
}

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}
