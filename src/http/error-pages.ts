import { isOutage } from '../rest/index.ts';
import { OverloadError } from './pages/page-cache.ts';

const RETRY_AFTER_SECONDS = 5;

/** The response for a failed page. It does not use the theme, because the theme or its data is what failed. */
export function errorResponse(error: unknown): Response {
  const isTemporary = isOutage(error) || error instanceof OverloadError;
  const [title, advice] = isTemporary
    ? ['Temporarily unavailable', 'This page cannot be shown just now. Please try again in a moment.']
    : ['Something went wrong', 'This page cannot be shown. The fault has been logged.'];
  return new Response(plainErrorPage(title, advice), {
    status: isTemporary ? 503 : 500,
    headers: {
      'content-type': 'text/html; charset=utf-8',
      'cache-control': 'no-store',
      'cache-status': 'wp-node; fwd=miss',
      ...(isTemporary ? { 'retry-after': String(RETRY_AFTER_SECONDS) } : {}),
    },
  });
}

export function plainErrorPage(title: string, advice: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<h1>${title}</h1>
<p>${advice}</p>
</html>
`;
}
