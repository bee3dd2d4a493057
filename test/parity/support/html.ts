import { escapeText } from 'entities';
import { Parser } from 'htmlparser2';

/** When to load an image is decided by rules of wp-node's own. */
const LOADING_HINTS = ['loading', 'fetchpriority', 'decoding'];
/** Space beside these is not shown. */
const BLOCK = /\s*(<\/?(?:blockquote|br|div|figure|form|h\d|label|li|nav|p|table|ul)\b[^>]*>)\s*/g;

/** An address with its parameters in order, and each spelled one way. */
export function normaliseUrl(url: string): string {
  return url.replace(/(?<=\?)[^#]*/, (query) => {
    const params = new URLSearchParams(query);
    params.sort();
    return params.toString();
  });
}

function normaliseClasses(value: string): string {
  // WordPress numbers galleries and layouts as it renders them, and the PHP theme renders a post more than once.
  const names = value.split(/\s+/).filter((name) => name !== '' && !/^wp-(block-gallery|container-.*)-\d+$/.test(name));
  return names.sort().join(' ');
}

function spell([name, value]: [string, string]): string {
  const tidy = name === 'class' ? normaliseClasses(value) : name === 'href' ? normaliseUrl(value) : value;
  return ` ${name}=${JSON.stringify(tidy)}`;
}

/** One spelling for all markup that a browser reads alike, whatever its quotes, entities, spaces and order of classes. */
export function normaliseHtml(html: string): string {
  let result = '';
  new Parser({
    onopentag(name, attributes) {
      const kept = Object.entries(attributes).filter(([attribute]) => !LOADING_HINTS.includes(attribute));
      result += `<${name}${kept.map(spell).sort().join('')}>`;
    },
    onclosetag(name) {
      result += `</${name}>`;
    },
    ontext(text) {
      result += escapeText(text);
    },
  }).end(html);
  return result
    .replace(/[ \t\r\n]+/g, ' ')
    .replace(BLOCK, '$1')
    .replaceAll('<p></p>', '')
    .trim();
}
