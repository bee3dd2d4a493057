import { isRightToLeft, languageOf } from '../formatting/index.ts';
import type { Language } from '../http/index.ts';
import type { Translations } from '../i18n/index.ts';
import type { Site } from '../records/index.ts';
import type { WordPress } from '../wordpress/index.ts';

/** The language for a message that cannot wait for WordPress. It is that of the context whose links look most like the URL. */
export function languageOfRequest(request: Request, wordpress: WordPress, translations: Translations): Language {
  const url = new URL(request.url);
  const ranked = wordpress.lastSites.map((site) => ({ site, score: likeness(site, url) }));
  const { site } = ranked.sort((one, other) => other.score - one.score)[0] ?? {};
  const locale = String(site?.options.language || 'en_US');
  const translator = translations.for(locale);
  return {
    locale,
    tag: site ? languageOf(site) : 'en',
    isRightToLeft: site ? isRightToLeft(site) : false,
    translate: (text) => translator.find(text),
  };
}

function likeness({ context }: Site, url: URL): number {
  if (!context) return 0;
  const { base, query } = context.links.archive;
  const folder = new URL(`${base}/`, url).pathname;
  const hasParams = [...new URLSearchParams(query)].every(([name, value]) => url.searchParams.get(name) === value);
  return `${url.pathname}/`.startsWith(folder) && hasParams ? folder.length + query.length : -1;
}
