import type { Code } from './code.ts';

/** What one of `phpFunctions` gives, if that is always the same. */
export function phpFunctionReturnType(name: string): Code['type'] {
  if (
    /^(?:is_\w+|isset|empty|boolval|blank|filled|equals|identical|in_array|array_key_exists|str_(?:contains|\w+_with))$/.test(
      name,
    )
  )
    return 'boolean';
  if (
    /^(?:(?:substr_)?count|sizeof|strlen|intval|floatval|abs|ceil|floor|round|compare|\w*rand\w*|time|array_sum)$/.test(
      name,
    )
  )
    return 'number';
  return /^(?:strval|vsprintf|implode|[lr]?trim|strto(?:lower|upper)|uc\w+|(?:str|preg)_replace|substr|str_pad|md5|strip_tags|date)$/.test(
    name,
  )
    ? 'string'
    : undefined;
}

/** The same for a template tag. */
export function templateTagReturnType(name: string): Code['type'] {
  if (/^(?:is|has|have)_|_(?:open|required)$/.test(name)) return 'boolean';
  return /^(?:__|_n?x|_n|home_url)$/.test(name) ? 'string' : undefined;
}
