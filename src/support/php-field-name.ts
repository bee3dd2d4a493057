/**
 * The key under which PHP stores a form field or a query parameter, given its decoded name. PHP reads a dot or a
 * space as an underscore, and brackets as a list.
 */
export function phpFieldName(name: string): string {
  const [text = ''] = name.trimStart().split('\0', 1);
  const bracket = text.indexOf('[');
  const isList = bracket >= 0 && text.includes(']', bracket);
  return (isList ? text.slice(0, bracket) : text).replace(/[. []/g, '_');
}
