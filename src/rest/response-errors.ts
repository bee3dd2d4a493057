import { WordPressError } from './errors.ts';
import { phpMessageIn } from './host-warnings.ts';
import { isFromWpNode } from './loop-detection.ts';
import { type HttpResponse, RATE_LIMIT_ADVICE } from './transport.ts';

/** The request that failed. */
export interface FailedRequest {
  /** The URL at which WordPress was expected. */
  site: string;
  route: string;
  /** What its Authorization header held. */
  authorization: 'application-password' | 'basic-auth' | undefined;
}

interface RestError {
  code: string;
  message?: unknown;
  data?: { status?: unknown } | null;
}

export const USERS_ROUTE = '/wp/v2/users';

/** WordPress's error codes for a user name or password that it received and rejected. */
export const LOGIN_ERROR_CODES = ['invalid_username', 'invalid_email', 'incorrect_password'];

export function isRestError(data: unknown): data is RestError {
  return typeof (data as RestError | null)?.code === 'string';
}

/** The error for a REST error response from WordPress itself. */
export function toRestError(request: FailedRequest, status: number, { code, message }: RestError): WordPressError {
  const summary = `WordPress answered ${request.route} with ${status} (${code}): ${message}`;
  const isHidden = isUsersRoute(request) && code === 'wp_die';
  return new WordPressError([summary, fixFor(request, status, code)].filter(Boolean).join(' '), {
    code,
    status: isHidden ? 403 : status,
  });
}

function fixFor({ route, authorization }: FailedRequest, status: number, code: string): string | undefined {
  if (authorization === 'application-password' || route.startsWith('/wp-node/')) return undefined;
  if (authorization === 'basic-auth' && LOGIN_ERROR_CODES.includes(code)) {
    return 'It takes WP_BASIC_AUTH for an Application Password. Have the web server drop the Authorization header once it has checked it, or install the wp-node plugin.';
  }
  const isApiClosed = [401, 403].includes(status) && !/^rest_(post_|comment_|forbidden_)/.test(code);
  return isApiClosed || (code === 'rest_no_route' && /^\/($|wp\/v2\/)/.test(route))
    ? 'If the REST API is closed to visitors, open it in the security plugin, or install the wp-node plugin and set WP_NODE_SECRET.'
    : undefined;
}

/** Rethrows without the status, so that no caller mistakes the error for a refusal of one route. */
export function rethrowAsOutage(cause: WordPressError): never {
  throw new WordPressError(cause.message, { code: cause.code, cause });
}

/** The error for a response that did not come from the REST API. */
export function toNotJsonError(request: FailedRequest, response: HttpResponse): WordPressError {
  const { site, route, authorization } = request;
  const { status, headers } = response;
  if (isFromWpNode(response)) {
    const message = `${site} is a wp-node server, not WordPress. Set WP_URL to the address at which wp-admin is.`;
    return new WordPressError(message, { code: 'loop' });
  }
  if (status === 401 && /\bbasic\b/i.test(headers['www-authenticate'] ?? '')) {
    const message = authorization
      ? `${site} did not accept the name and password for its HTTP Basic authentication. Check WP_BASIC_AUTH.`
      : `${site} is behind HTTP Basic authentication. Set WP_BASIC_AUTH to name:password.`;
    return new WordPressError(message, { code: 'gate' });
  }
  // Security plugins also hide the users route with a redirect, or with their own page.
  const isHidden = isUsersRoute(request) && status < 400;
  return new WordPressError(`${site} answered the REST request for ${route} with ${describe(response)}`, {
    code: 'not_json',
    status: isHidden ? 403 : status,
    outage: true,
  });
}

function describe({ status, headers, body }: HttpResponse): string {
  const target = URL.parse(headers.location ?? '');
  if (headers.location) {
    const destination = target ? target.origin + target.pathname : headers.location.split('?')[0];
    return `a redirect to ${destination}. If WordPress is there, set WP_URL to it; if not, exempt the REST API from the redirect.`;
  }
  if (status === 429) return `429. ${RATE_LIMIT_ADVICE}`;
  const text = body.toString('utf8', 0, 16_384);
  const php = phpMessageIn(text);
  if (php) return `${status} and no JSON, but a PHP error (${php}). Mend or switch off the code that it names.`;
  const title = /<title[^<>]*>([^<]{1,100})</i.exec(text)?.[1]?.replace(/\s+/g, ' ').trim();
  const what = /^\s*</.test(text) ? `, but HTML${title ? ` titled "${title}"` : ''}` : '';
  const fix =
    status >= 500
      ? "Check that WordPress is running and not in maintenance, and read its host's error log."
      : 'Check that this is the address of a WordPress site, and that no plugin or firewall blocks its REST API.';
  return `${status} and no JSON${what}. ${fix}`;
}

function isUsersRoute({ route }: FailedRequest): boolean {
  return route === USERS_ROUTE;
}
