import { SetupError } from '../app/settings.ts';

/** Replaces `${NAME}` and `${NAME:-default}`, but not in single quotes or after a backslash. As for a setting, the environment beats the file. */
export function expandVariables(variables: Record<string, string>, text: string, file: string): Record<string, string> {
  const quoted = [...text.matchAll(/^[ \t]*(?:export +)?([\w.-]+)[ \t]*[=:][ \t]*(')?/gm)];
  const isLiteral = new Map(quoted.map(([, name, quote]) => [name, quote !== undefined]));
  const expanded = new Map<string, string>();
  const resolve = (name: string, trail: string[]): string => {
    const value =
      expanded.get(name) ??
      (variables[name] ?? '').replace(/(\\)?\$\{(\w+)(?::-([^{}]*))?\}/g, (reference, backslash, other, fallback) => {
        if (isLiteral.get(name) || backslash) return isLiteral.get(name) ? reference : reference.slice(1);
        if (process.env[other]) return process.env[other];
        if (Object.hasOwn(variables, other) && ![...trail, name].includes(other))
          return resolve(other, [...trail, name]) || (fallback ?? '');
        if (fallback !== undefined) return fallback;
        if (process.env[other] === '') return '';
        throw new SetupError(
          `${file}: ${name} uses \${${other}}, which is not set. Set it, or put the value in single quotes.`,
        );
      });
    expanded.set(name, value);
    return value;
  };
  // A value that the environment overrides is not needed, and so is no error.
  return Object.fromEntries(
    Object.keys(variables).map((name) => [name, process.env[name] ? (variables[name] ?? '') : resolve(name, [])]),
  );
}
