/** Whether a browser asks for a page before the visitor has chosen to open it. */
export function isPrefetch(headers: Headers): boolean {
  return headers.get('sec-purpose')?.startsWith('prefetch') ?? false;
}

/** A browser drops a prefetch that is not a success, and asks again if the visitor opens the link. */
export function refusePrefetch(): Response {
  return new Response('This page is not sent in advance.', { status: 503, headers: { 'cache-control': 'no-store' } });
}
