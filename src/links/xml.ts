import { decodeHTML, decodeXML, escapeUTF8 } from 'entities';
import { DepthLimitedParser, StringPatcher } from '../html/index.ts';

interface XmlRewrites {
  url(url: string): string;
  html(html: string): string;
  stylesheet(url: string): string;
  /** The document's own address. Some releases of WordPress spell it without the port, or with the host that asked. */
  self: string;
}

type Attributes = Record<string, string>;

/** Readers tell entries apart by these, and would show every post again if one changed. */
const IDENTIFIERS = new Set(['guid', 'id']);
const ENTRIES = new Set(['item', 'entry']);
const HOLDS_HTML = /^(?:\w+:)?(?:description|encoded|content|summary)$/;
const URL_ATTRIBUTES = new Set(['href', 'src', 'url', 'scheme', 'xml:base', 'rdf:about', 'rdf:resource']);
const AS_XML = { xmlMode: true, decodeEntities: false };

/** Moves the addresses in a feed, sitemap or stylesheet, and leaves every other byte as it was. */
export function rewriteXml(xml: string, rewrites: XmlRewrites): string {
  const patcher = new StringPatcher(xml);
  let inCdata = false;
  const open: string[] = [];
  const parser: DepthLimitedParser = new DepthLimitedParser(
    {
      onprocessinginstruction(name, data) {
        if (name !== '?xml-stylesheet') return;
        const { href = '' } = attributesOf(`<${data.slice(1).replace(/\?$/, '')}>`);
        const moved = rewrites.stylesheet(decodeXML(href));
        const start = moved === decodeXML(href) ? -1 : xml.indexOf(href, parser.startIndex);
        if (start >= patcher.position) patcher.replace(start, start + href.length, escapeUTF8(moved));
      },
      onopentag(name, attributes) {
        const isSelf = attributes.rel === 'self' && !open.some((parent) => ENTRIES.has(parent));
        open.push(name);
        const moved = moveAttributes(attributes, isSelf ? () => rewrites.self : rewrites.url);
        const [start, end] = [xml.indexOf(`<${name}`, parser.startIndex), parser.endIndex + 1];
        if (moved && start >= patcher.position)
          patcher.replace(start, end, `<${name}${moved}${xml[end - 2] === '/' ? ' /' : ''}>`);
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
        const moved = moveText(open.at(-1) ?? '', text, rewrites);
        const start = moved === text ? -1 : xml.indexOf(source, parser.startIndex);
        if (start < patcher.position) return;
        patcher.replace(start, start + source.length, inCdata ? moved.replaceAll(']]>', ']]&gt;') : escapeUTF8(moved));
      },
    },
    AS_XML,
  );
  parser.end(xml);
  return patcher.result;
}

/** WordPress hides what the comments on a protected post say, but would still list who wrote them, and when. */
export function withoutProtectedComments(xml: string): string {
  if (!xml.includes('post_password')) return xml;
  const patcher = new StringPatcher(xml);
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

function moveText(element: string, text: string, rewrites: XmlRewrites): string {
  if (HOLDS_HTML.test(element)) return moveHtml(text, rewrites);
  const url = text.trim();
  if (IDENTIFIERS.has(element) || element === 'title' || !/^https?:\/\/\S+$/.test(url)) return text;
  return text.replace(url, () => rewrites.url(url));
}

/** A comment's description is escaped once more than a post's. */
function moveHtml(text: string, rewrites: XmlRewrites): string {
  if (text.includes('<') || !text.includes('&lt;a ')) return rewrites.html(text);
  const html = decodeHTML(text);
  const moved = rewrites.html(html);
  return moved === html ? text : escapeUTF8(moved);
}

/** All of a tag's attributes as markup, if any of them has moved. */
function moveAttributes(attributes: Attributes, move: (url: string) => string): string | undefined {
  let hasMoved = false;
  const pairs = Object.entries(attributes).map(([name, source]) => {
    const value = decodeXML(source);
    const moved = URL_ATTRIBUTES.has(name) ? move(value) : value;
    hasMoved ||= moved !== value;
    return ` ${name}="${escapeUTF8(moved)}"`;
  });
  return hasMoved ? pairs.join('') : undefined;
}

function attributesOf(tag: string): Attributes {
  let found: Attributes = {};
  new DepthLimitedParser({ onopentag: (_, attributes) => (found = attributes) }, AS_XML).end(tag);
  return found;
}
