import { decodeHTML, decodeXML, escapeUTF8 } from 'entities';
import { DepthLimitedParser, RangeReplacer } from '../html/index.ts';

interface XmlRewrites {
  url(url: string): string;
  html(html: string): string;
  stylesheet(url: string): string;
  /** The document's own URL. Some WordPress releases print it without the port, or with the request's host. */
  self: string;
}

type Attributes = Record<string, string>;

/** Feed readers identify entries by these elements, and would show every post again if they changed. */
const IDENTIFIERS = new Set(['guid', 'id']);
const ENTRIES = new Set(['item', 'entry']);
const HOLDS_HTML = /^(?:\w+:)?(?:description|encoded|content|summary)$/;
const URL_ATTRIBUTES = new Set(['href', 'src', 'url', 'scheme', 'xml:base', 'rdf:about', 'rdf:resource']);
const AS_XML = { xmlMode: true, decodeEntities: false };

/** Rewrites the URLs in a feed, sitemap or stylesheet, and leaves the rest unchanged. */
export function rewriteXml(xml: string, rewrites: XmlRewrites): string {
  const patcher = new RangeReplacer(xml);
  let inCdata = false;
  const open: string[] = [];
  const parser: DepthLimitedParser = new DepthLimitedParser(
    {
      onprocessinginstruction(name, data) {
        if (name !== '?xml-stylesheet') return;
        const { href = '' } = attributesOf(`<${data.slice(1).replace(/\?$/, '')}>`);
        const rewritten = rewrites.stylesheet(decodeXML(href));
        const start = rewritten === decodeXML(href) ? -1 : xml.indexOf(href, parser.startIndex);
        if (start >= patcher.position) patcher.replace(start, start + href.length, escapeUTF8(rewritten));
      },
      onopentag(name, attributes) {
        const isSelf = attributes.rel === 'self' && !open.some((parent) => ENTRIES.has(parent));
        open.push(name);
        const rewritten = rewriteAttributes(attributes, isSelf ? () => rewrites.self : rewrites.url);
        const [start, end] = [xml.indexOf(`<${name}`, parser.startIndex), parser.endIndex + 1];
        if (rewritten && start >= patcher.position)
          patcher.replace(start, end, `<${name}${rewritten}${xml[end - 2] === '/' ? ' /' : ''}>`);
      },
      onclosetag: () => open.pop(),
      oncdatastart() {
        inCdata = true;
      },
      oncdataend() {
        inCdata = false;
      },
      ontext(source) {
        const text = inCdata ? source : decodeXML(source);
        const rewritten = rewriteText(open.at(-1) ?? '', text, rewrites);
        const start = rewritten === text ? -1 : xml.indexOf(source, parser.startIndex);
        if (start < patcher.position) return;
        patcher.replace(
          start,
          start + source.length,
          inCdata ? rewritten.replaceAll(']]>', ']]&gt;') : escapeUTF8(rewritten),
        );
      },
    },
    AS_XML,
  );
  parser.end(xml);
  return patcher.result;
}

/** WordPress hides the text of comments on a protected post, but its feed still lists their authors and dates. */
export function withoutProtectedComments(xml: string): string {
  if (!xml.includes('post_password')) return xml;
  const patcher = new RangeReplacer(xml);
  let start = 0;
  let element = '';
  let isComment = false;
  const parser: DepthLimitedParser = new DepthLimitedParser(
    {
      onopentagname(name) {
        element = name;
        if (ENTRIES.has(name)) [start, isComment] = [parser.startIndex, false];
      },
      ontext(text) {
        isComment ||= IDENTIFIERS.has(element) && /#comment-\d+$/.test(text);
      },
      onclosetag(name) {
        const end = parser.endIndex + 1;
        if (!ENTRIES.has(name) || !isComment) return;
        isComment = false;
        if (/name=["']post_password["']/.test(xml.slice(start, end))) patcher.replace(start, end, '');
      },
    },
    AS_XML,
  );
  parser.end(xml);
  return patcher.result;
}

function rewriteText(element: string, text: string, rewrites: XmlRewrites): string {
  if (HOLDS_HTML.test(element)) return rewriteHtml(text, rewrites);
  const url = text.trim();
  if (IDENTIFIERS.has(element) || element === 'title' || !/^https?:\/\/\S+$/.test(url)) return text;
  return text.replace(url, () => rewrites.url(url));
}

/** A comment's description is escaped once more than a post's. */
function rewriteHtml(text: string, rewrites: XmlRewrites): string {
  if (text.includes('<') || !text.includes('&lt;a ')) return rewrites.html(text);
  const html = decodeHTML(text);
  const rewritten = rewrites.html(html);
  return rewritten === html ? text : escapeUTF8(rewritten);
}

/** All of a tag's attributes as markup, or undefined if none has changed. */
function rewriteAttributes(attributes: Attributes, rewriteUrl: (url: string) => string): string | undefined {
  let hasChanged = false;
  const pairs = Object.entries(attributes).map(([name, source]) => {
    const value = decodeXML(source);
    const rewritten = URL_ATTRIBUTES.has(name) ? rewriteUrl(value) : value;
    hasChanged ||= rewritten !== value;
    return ` ${name}="${escapeUTF8(rewritten)}"`;
  });
  return hasChanged ? pairs.join('') : undefined;
}

function attributesOf(tag: string): Attributes {
  let found: Attributes = {};
  new DepthLimitedParser({ onopentag: (_, attributes) => (found = attributes) }, AS_XML).end(tag);
  return found;
}
