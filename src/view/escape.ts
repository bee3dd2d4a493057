const SPECIAL = /[&"'<>\\]/;

/** Escapes text for HTML content or a quoted attribute, exactly as Nunjucks does. */
export function escapeHtml(text: string): string {
  const first = text.search(SPECIAL);
  if (first === -1) return text;

  // Every printed value comes through here, and this loop is several times quicker than `replace` with a callback.
  let escaped = '';
  let copied = 0;
  for (let index = first; index < text.length; index++) {
    const entity = entityFor(text[index]);
    if (entity === undefined) continue;
    escaped += text.slice(copied, index) + entity;
    copied = index + 1;
  }
  return escaped + text.slice(copied);
}

function entityFor(character: string | undefined): string | undefined {
  switch (character) {
    case '&':
      return '&amp;';
    case '"':
      return '&quot;';
    case "'":
      return '&#39;';
    case '<':
      return '&lt;';
    case '>':
      return '&gt;';
    case '\\':
      return '&#92;';
    default:
      return undefined;
  }
}
