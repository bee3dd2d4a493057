/** JSON in which nothing can end a `<script>`, open a comment or close an attribute in single quotes. */
export function toScriptSafeJson(value: unknown): string {
  const toEscape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return (JSON.stringify(value) ?? 'null').replace(/[<>&'\u2028\u2029]/g, toEscape);
}
