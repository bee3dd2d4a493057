import { escapeUTF8 } from 'entities';
import { isOutage } from '../rest/index.ts';
import { OverloadError } from './pages/page-cache.ts';

/** The visitor's language, and the theme's translations for it. */
export interface Language {
  locale: string;
  /** Such as `fr-FR`. */
  tag: string;
  isRightToLeft: boolean;
  translate(text: string): string | undefined;
}

const RETRY_AFTER_SECONDS = 5;
const HEADERS = { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store' };

/** The response for a failed page. It needs neither the theme's views nor WordPress, because one of them has failed. */
export function errorResponse(error: unknown, language?: Language): Response {
  const isTemporary = isOutage(error) || error instanceof OverloadError;
  const [title, advice] = isTemporary
    ? ['Temporarily unavailable', 'This page cannot be shown just now. Please try again in a moment.']
    : ['Something went wrong', 'This page cannot be shown. The fault has been logged.'];
  return new Response(plainErrorPage(title, advice, language), {
    status: isTemporary ? 503 : 500,
    headers: {
      ...HEADERS,
      'cache-status': 'wp-node; fwd=miss',
      ...(isTemporary ? { 'retry-after': String(RETRY_AFTER_SECONDS) } : {}),
    },
  });
}

export function goneResponse(): Response {
  return new Response(plainErrorPage('Gone', 'This site is no longer available.'), { status: 410, headers: HEADERS });
}

export function plainErrorPage(title: string, advice: string, language?: Language): string {
  const [heading, text] = [title, advice].map((phrase) => escapeUTF8(language?.translate(phrase) ?? phrase));
  const isTranslated = language?.translate(title) !== undefined;
  return `<!doctype html>
<html lang="${isTranslated ? escapeUTF8(language.tag) : 'en'}"${isTranslated && language.isRightToLeft ? ' dir="rtl"' : ''}>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${heading}</title>
<h1>${heading}</h1>
<p>${text}</p>
</html>
`;
}
