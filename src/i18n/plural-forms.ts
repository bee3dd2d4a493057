/** Gives the index of the form for a count. */
export type PluralRule = (count: number) => number;

type Operator = (left: number, right: number) => number | boolean;

/** C's binary operators, lowest precedence first. */
const PRECEDENCE_LEVELS: Record<string, Operator>[] = [
  { '||': (a, b) => a !== 0 || b !== 0 },
  { '&&': (a, b) => a !== 0 && b !== 0 },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => Math.trunc(a / b), '%': (a, b) => a % b },
];

/** Limits the depth of recursion in parsing and evaluating. Real rules are far shorter. */
const MAX_TOKENS = 500;

export const englishRule: PluralRule = (count) => (count === 1 ? 0 : 1);

/**
 * Reads a Plural-Forms header, such as `nplurals=2; plural=n != 1;`.
 * Tannin, under `@wordpress/i18n`, misreads rules with nested brackets, such as the one for Irish.
 */
export function parsePluralForms(header: string | undefined): PluralRule {
  // A file made from a .pot template may still have the template's placeholders.
  if (!header || header.includes('EXPRESSION')) return englishRule;
  const tokens = /\bplural\s*=([^;]*)/.exec(header)?.[1]?.match(/\d+|[<>=!]=|&&|\|\||\S/g) ?? [];
  const syntaxError = () =>
    new Error(`its Plural-Forms, "${header}", is not a rule such as "nplurals=2; plural=n != 1;"`);
  const take = (token: string) => tokens[0] === token && tokens.shift() !== undefined;

  function conditional(): PluralRule {
    const test = binary(0);
    if (!take('?')) return test;
    const yes = conditional();
    if (!take(':')) throw syntaxError();
    const no = conditional();
    return (n) => (test(n) ? yes(n) : no(n));
  }

  function binary(level: number): PluralRule {
    const operators = PRECEDENCE_LEVELS[level];
    if (!operators) return operand();
    let rule = binary(level + 1);
    for (let apply = operators[tokens[0] ?? '']; apply; apply = operators[tokens[0] ?? '']) {
      tokens.shift();
      rule = combine(apply, rule, binary(level + 1));
    }
    return rule;
  }

  function operand(): PluralRule {
    const token = tokens.shift() ?? '';
    if (token === 'n') return (n) => n;
    if (/^\d/.test(token)) return () => Number(token);
    if (token === '!') {
      const negated = operand();
      return (n) => Number(!negated(n));
    }
    const inner = token === '(' && conditional();
    if (!inner || !take(')')) throw syntaxError();
    return inner;
  }

  if (tokens.length > MAX_TOKENS) throw syntaxError();
  const rule = conditional();
  if (tokens.length > 0) throw syntaxError();
  return rule;
}

function combine(apply: Operator, left: PluralRule, right: PluralRule): PluralRule {
  return (n) => Number(apply(left(n), right(n)));
}
