import { languageOf } from '../../formatting/index.ts';
import { readAlternateLinks } from '../../html/index.ts';
import { type Awaitable, whenReady } from '../../support/index.ts';
import { pageContextOf, type TemplateTagThis } from '../current-post.ts';

interface LanguageLink {
  hreflang: string;
  /** The language's name in that language. */
  name: string;
  url: string;
  current: boolean;
}

/** A link for each of the site's languages: to this page's translation, or else to that language's home. Empty if there is one language. */
export function get_language_links(this: TemplateTagThis): Awaitable<LanguageLink[]> {
  const page = pageContextOf(this);
  const { context } = page.site;
  if (!context) return [];
  return whenReady(page.templateTags.head(page), ({ html }) => {
    const all = [...context.alternates, ...readAlternateLinks(html)];
    const urls = new Map(all.map(({ hreflang, url }) => [hreflang, url]));
    // A plugin may list one page under both `en-US` and `en`.
    const links = [...new Map([...urls].map(([hreflang, url]) => [url, hreflang]))];
    const own = languageOf(page.site);
    const current = [own, own.split('-', 1).join()].find((code) => links.some(([, hreflang]) => hreflang === code));
    return links.map(([url, hreflang]) => ({ hreflang, url, name: nameOf(hreflang), current: hreflang === current }));
  });
}

function nameOf(code: string): string {
  try {
    const name = new Intl.DisplayNames([code], { type: 'language' }).of(code) ?? code;
    return name.replace(/^./u, (first) => first.toLocaleUpperCase(code));
  } catch {
    return code;
  }
}
