import { decodeHTMLStrict } from 'entities';
import { type Html, markup } from '../view/index.ts';

const ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#039;' };
const SAFE_SCHEMES =
  /^(?:https?|ftps?|mailto|news|irc[6s]?|gopher|nntp|feed|telnet|mms|rtsp|sms|svn|tel|fax|xmpp|webcal|urn):/i;
/** The fast path: nearly every link has this form, which needs no cleaning or escaping. */
const PLAIN_URL = /^(?:\/|https?:\/\/)[\w./:?=#-]*$/;

/** Escapes as WordPress does: an entity that is already there is left alone. */
export function escapeKeepingEntities(value: unknown): string {
  const text = String(value ?? '');
  if (!/[<>"'&]/.test(text)) return text;
  return text.replace(/[<>"']|&(?:#?\w+;)?/g, (found) => {
    if (!found.startsWith('&')) return ENTITIES[found] ?? found;
    return decodeHTMLStrict(found) === found ? `&amp;${found.slice(1)}` : found;
  });
}

/** Removes the characters that a URL must not contain. Returns an empty string if the scheme could run code. */
export function cleanUrl(value: unknown): string {
  const allowed = String(value ?? '')
    .trimStart()
    .replaceAll(' ', '%20')
    .replace(/[^\w\-~+.?#=!&;,/:%@$|*'()[\]\u0080-\uffff]/g, '');
  const url = encodeBrackets(withoutLineBreaks(allowed));
  if (url === '' || /^([/#?]|[\w-]+\.php)/.test(url)) return url;
  // A browser decodes entities before it looks for the scheme.
  const hasScheme = /^[^/?#]*:/.test(decodeHTMLStrict(url)) || /^[^/?]*&/.test(url);
  if (hasScheme) return SAFE_SCHEMES.test(url) ? url.replace(SAFE_SCHEMES, (scheme) => scheme.toLowerCase()) : '';
  return url.includes(':') ? url : `http://${url}`;
}

/** Removes `%0a` and `%0d`, except from `mailto:` URLs. Removing one can form another, as in `%0%0aa`. */
function withoutLineBreaks(url: string): string {
  if (/^mailto:/i.test(url) || !/%0[ad]/i.test(url)) return url;
  const kept: string[] = [];
  for (const character of url) {
    if ('adAD'.includes(character) && kept.at(-1) === '0' && kept.at(-2) === '%') kept.length -= 2;
    else kept.push(character);
  }
  return kept.join('');
}

/** Brackets belong only around an IPv6 host. */
function encodeBrackets(url: string): string {
  return url.replace(/^((?:\w+:)?\/\/[^/?#]*)|[[\]]/g, (bracket, origin) => origin ?? encodeURIComponent(bracket));
}

export function escapeUrl(value: unknown): string {
  if (typeof value === 'string' && PLAIN_URL.test(value)) return value;
  return escapeKeepingEntities(cleanUrl(value)).replaceAll('&amp;', '&#038;');
}

export type HtmlAttributes = Record<string, unknown>;

/** ` name="value"` for each attribute that has a value. */
export function toHtmlAttributes(attributes: HtmlAttributes): string {
  let html = '';
  for (const name of Object.keys(attributes)) {
    const value = attributes[name];
    if (value === undefined || value === null || value === false) continue;
    const escaped = name === 'href' ? escapeUrl(value) : escapeKeepingEntities(value);
    html += ` ${/^[\w-]+$/.test(name) ? name : name.replace(/[^\w:.@-]/g, '')}="${escaped}"`;
  }
  return html;
}

export function anchor(href: string, html: string, attributes: HtmlAttributes = {}): string {
  return `<a${toHtmlAttributes({ href, ...attributes })}>${html}</a>`;
}

/** Removes the characters that a class name must not contain. */
export function toClassName(text: string): string {
  return text.replace(/%[\da-f]{2}|[^\w-]/gi, '');
}

/** `html` between `before` and `after`, or an empty string if it is empty. As in PHP, a null prints nothing. */
export function wrapIfNotEmpty(before: unknown, html: Html | string, after: unknown): Html {
  return html && markup(`${before ?? ''}${html}${after ?? ''}`);
}
