import { WordPressError } from './errors.ts';
import { phpMessageIn } from './host-warnings.ts';
import { isFromWpNode } from './loop-detection.ts';
import { type HttpResponse, RATE_LIMIT_ADVICE } from './transport.ts';

/** The request that failed. */
export interface FailedRequest {
  /** Where WordPress was expected. */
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

/** WordPress's codes for a name or password that reached it and was wrong. */
export const LOGIN_ERROR_CODES = ['invalid_username', 'invalid_email', 'incorrect_password'];

export function isRestError(data: unknown): data is RestError {
  return typeof (data as RestError | null)?.code === 'string';
}

/** WordPress itself said no. */
export function toRestError(asked: FailedRequest, status: number, { code, message }: RestError): WordPressError {
  const said = `WordPress answered ${asked.route} with ${status} (${code}): ${message}`;
  const isHidden = isUsers(asked) && code === 'wp_die';
  return new WordPressError([said, cureFor(asked, status, code)].filter(Boolean).join(' '), {
    code,
    status: isHidden ? 403 : status,
  });
}

function cureFor({ route, authorization }: FailedRequest, status: number, code: string): string | undefined {
  if (authorization === 'application-password' || route.startsWith('/wp-node/')) return undefined;
  if (authorization === 'basic-auth' && LOGIN_ERROR_CODES.includes(code)) {
    return 'It takes WP_BASIC_AUTH for an Application Password. Have the web server drop the Authorization header once it has checked it, or install the wp-node plugin.';
  }
  const isShut = [401, 403].includes(status) && !/^rest_(post_|comment_|forbidden_)/.test(code);
  return isShut || (code === 'rest_no_route' && /^\/($|wp\/v2\/)/.test(route))
    ? 'If the REST API is closed to visitors, open it in the security plugin, or install the wp-node plugin and set WP_NODE_SECRET.'
    : undefined;
}

/** Throws the error again in a form that nobody takes for a refusal of one route. */
export function rethrowAsOutage(cause: WordPressError): never {
  throw new WordPressError(cause.message, { code: cause.code, cause });
}

/** Something other than the REST API answered. */
export function toNotJsonError(asked: FailedRequest, response: HttpResponse): WordPressError {
  const { site, route, authorization } = asked;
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
  // Security plugins also hide the users by a redirect, or by a page of their own.
  const isHidden = isUsers(asked) && status < 400;
  return new WordPressError(`${site} answered the REST request for ${route} with ${describe(response)}`, {
    code: 'not_json',
    status: isHidden ? 403 : status,
    outage: true,
  });
}

function describe({ status, headers, body }: HttpResponse): string {
  const target = URL.parse(headers.location ?? '');
  if (headers.location) {
    const place = target ? target.origin + target.pathname : headers.location.split('?')[0];
    return `a redirect to ${place}. If WordPress is there, set WP_URL to it; if not, exempt the REST API from the redirect.`;
  }
  if (status === 429) return `429. ${RATE_LIMIT_ADVICE}`;
  const text = body.toString('utf8', 0, 16_384);
  const php = phpMessageIn(text);
  if (php) return `${status} and no JSON, but a PHP error (${php}). Mend or switch off the code that it names.`;
  const title = /<title[^<>]*>([^<]{1,100})</i.exec(text)?.[1]?.replace(/\s+/g, ' ').trim();
  const what = /^\s*</.test(text) ? `, but HTML${title ? ` titled "${title}"` : ''}` : '';
  const cure =
    status >= 500
      ? "Check that WordPress is running and not in maintenance, and read its host's error log."
      : 'Check that this is the address of a WordPress site, and that no plugin or firewall blocks its REST API.';
  return `${status} and no JSON${what}. ${cure}`;
}

function isUsers({ route }: FailedRequest): boolean {
  return route === USERS_ROUTE;
}
