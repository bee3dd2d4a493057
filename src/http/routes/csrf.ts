import type { Middleware } from './routes.ts';

const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

/**
 * Refuses a form that another site makes a visitor's browser send. It reads the headers that browsers add, so the form
 * needs no token and its page can be cached.
 *
 * @example
 * ```ts
 * import { csrf, defineProvider } from 'wp-node';
 *
 * export default defineProvider({
 *   boot({ routes }) {
 *     routes.post('/subscribe', () => 'Thank you.').middleware(csrf);
 *   },
 * });
 * ```
 */
export const csrf: Middleware = ({ request }, next) =>
  SAFE_METHODS.includes(request.method) || isSameOrigin(request)
    ? next()
    : new Response('This form was sent from another site, so it was not accepted.', { status: 403 });

/** A request with neither header is not a browser's, and so has no visitor's cookies to misuse. */
function isSameOrigin({ headers, url }: Request): boolean {
  const [site, origin] = [headers.get('sec-fetch-site'), headers.get('origin')];
  if (site) return site === 'same-origin' || site === 'none';
  return origin === null || URL.parse(origin)?.host === new URL(url).host;
}
