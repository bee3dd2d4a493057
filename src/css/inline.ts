const TOKEN =
  /(?<space>(?:\s|(?<=^|[\s{};])\/\*(?!!).*?(?:\*\/|$))+)|\/\*.*?(?:\*\/|$)|\\.|"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|\burl\(\s*(?:"(?<double>[^"]*)"|'(?<single>[^']*)'|(?<bare>[^\s"'()]*))\s*\)/gis;
/** What would end a `<style>` element, load a further file first, or hold a URL in a form that is not rewritten here. */
const NEEDS_OWN_FILE = /<\/style|@import\b|image-set\(\s*["']|\ufffd/i;
const PLACEHOLDER_ORIGIN = 'https://stylesheet.invalid';

/**
 * A stylesheet's text for a `<style>` element, without comments. Undefined if it must stay a file.
 * @param href The file's URL, against which its relative URLs are resolved.
 */
export function toInlineCss(css: string, href: string): string | undefined {
  if (NEEDS_OWN_FILE.test(css)) return undefined;
  const resolve = (url: string) =>
    URL.parse(url, new URL(href, PLACEHOLDER_ORIGIN).href)?.href.replace(PLACEHOLDER_ORIGIN, '');
  let isSafe = true;
  const inline = css.replace(/^\ufeff?(?:@charset "[^"]*";)?/, '').replace(TOKEN, (token, ...rest) => {
    const { space, double, single, bare } = rest.at(-1) as Record<string, string | undefined>;
    const url = double ?? single ?? bare;
    if (space) return ' ';
    if (!url || /^(?:#|[a-z][a-z\d+.-]*:|\/\/)/i.test(url)) return token;
    const resolved = url.includes('\\') ? undefined : resolve(url);
    isSafe &&= resolved !== undefined;
    return `url("${resolved}")`;
  });
  return isSafe ? inline.trim() : undefined;
}
