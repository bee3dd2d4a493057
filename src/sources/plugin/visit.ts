import { randomBytes } from 'node:crypto';
import type { z } from 'zod';
import { contentHeaders, isOnAliasDomain } from '../../links/index.ts';
import {
  extractJson,
  type HttpResponse,
  isFromWpNode,
  isRestError,
  type RestClient,
  type VisitorRequest,
  WordPressError,
} from '../../rest/index.ts';
import { addQueryParam, urlBasePath } from '../../support/index.ts';
import type { SourceConnection } from '../../wordpress/index.ts';
import { toRedirectUnlessHeadless } from '../shared/probe-url.ts';
import { servesThemePages } from '../shared/site.ts';
import { encodeParams, MAX_PARAMS_LENGTH_IN_URL, validateResponse } from './api.ts';
import { schemas } from './schemas.ts';
import { pluginInfoOf } from './types.ts';

/** The result of a visit, in which the plugin makes WordPress handle a URL as it would for a visitor. */
export interface VisitResult extends Omit<z.infer<typeof schemas.visit>, 'headers'> {
  outcome: Exclude<z.infer<typeof schemas.visitOutcome>, { kind: 'headless' | 'fatal' }>;
  headers: HttpResponse['headers'];
  /** When the request was sent, in epoch milliseconds. */
  started: number;
  /** Whether the request had a visitor's form. */
  isSubmission?: boolean;
}

export interface VisitParams {
  /** A path below the home, with its query string. */
  address: string;
  /** One of the plugin's REST routes, to be served within the visit. */
  route?: string;
  [more: string]: unknown;
}

type Attempt = Omit<VisitResult, 'outcome' | 'started'> & { outcome: z.infer<typeof schemas.visitOutcome> };

const ROUTE = '/wp-node/v1/query';
const VISIT_PARAM = 'wp-node-visit';
const VISIT_PARAM_IN_URL = /(?:[?&]|%3F|%26)wp-node-visit(?:=|%3D)\w+\.\w+/gi;
const MAX_ATTEMPTS = 4;
const ATTEMPT_DEFAULTS = {
  status: 200,
  headers: {},
  cache: { doNotCache: false, freshFor: null, usableFor: null },
  post: 0,
};

/** Visits a URL. If the site redirects to the frontend, the visit is repeated with that redirect disabled. */
export async function visit(
  connection: SourceConnection,
  params: VisitParams,
  visitor?: VisitorRequest,
): Promise<VisitResult> {
  const { site } = connection;
  const started = Date.now();
  const skip: string[] = [];
  for (let attempts = 0; attempts < MAX_ATTEMPTS; attempts += 1) {
    const all = {
      ...params,
      quiet: !servesThemePages(site) || attempts > 0,
      frontend: site.urls.frontend || undefined,
      headless: pluginInfoOf(site)?.headless,
      home: isOnAliasDomain(site.urls) ? site.urls.home : undefined,
      skip: skip.length > 0 ? skip : undefined,
    };
    const { outcome, ...rest } = await (visitor ? visitAs(visitor, connection, all) : visitOnce(connection, all));
    if (outcome.kind === 'fatal') {
      const message = `WordPress had a fatal error at ${params.address}. Read its host's error log.`;
      throw new WordPressError(message, { code: 'fatal', status: 500 });
    }
    if (outcome.kind === 'headless') {
      // A form is never sent again, so the visitor follows the redirect.
      if (visitor?.body) return { ...rest, started, isSubmission: true, outcome: { ...outcome, kind: 'redirect' } };
      if (outcome.callback) skip.push(outcome.callback);
    } else if (!isLegacyHeadlessRedirect(connection, params, outcome))
      return { outcome, started, isSubmission: visitor?.body !== undefined, ...rest };
  }
  throw redirectLoopError(params.address);
}

export function redirectLoopError(url: string): WordPressError {
  const message = `WordPress redirects ${url} to itself. Exempt the user agent wp-node from the plugin that does it.`;
  return new WordPressError(message, { code: 'redirect_loop' });
}

/** Makes one visit: at the URL itself if that reaches WordPress, and otherwise at the plugin's REST route. */
export async function visitOnce(connection: SourceConnection, params: VisitParams): Promise<Attempt> {
  const { client, site } = connection;
  const token = pluginInfoOf(site)?.hasVisits ? randomBytes(12).toString('hex') : undefined;
  const q = encodeParams({ ...params, token });
  try {
    const direct =
      token && pluginInfoOf(site)?.visitsAtOwnUrl && (await client.fetchSigned(visitUrl(params, token), q));
    const result = direct && parseResponse(direct, token);
    if (result) return result;

    // This also throws if a firewall answers every request, or if the plugin is no longer there.
    const isLong = token && q.length > MAX_PARAMS_LENGTH_IN_URL;
    const { response, toError } = await client.requestRaw(ROUTE, isLong ? { body: { q } } : { params: { q } });
    if (!token) return parseLegacyResponse(response, params, toError);
    const atRoute = parseResponse(response, token);
    if (!atRoute) throw toError();
    return (direct && !params.route && fromWebServer(direct, params.address)) || atRoute;
  } catch (error) {
    if (error instanceof WordPressError && error.code === 'too_large')
      return { ...ATTEMPT_DEFAULTS, outcome: { kind: 'file' } };
    throw error;
  }
}

/** A visit with a visitor's cookies or form. It may write, so it has no second try at the REST route. */
async function visitAs(
  visitor: VisitorRequest,
  { client, site }: SourceConnection,
  params: VisitParams,
): Promise<Attempt> {
  const token = randomBytes(12).toString('hex');
  const address = pluginInfoOf(site)?.visitsAtOwnUrl
    ? urlBasePath(client.url) + params.address
    : client.host.restPath(ROUTE);
  const q = encodeParams({ ...params, token, visitor: { ip: visitor.ip, origin: visitor.origin } });
  const response = await client.visitAs(visitor, visitUrl({ ...params, address }, token), q);
  const result = parseResponse(response, token) ?? fromWebServer(response, params.address);
  if (result) return result;
  throw new WordPressError(`The plugin did not answer a visitor's request for ${params.address}.`, {
    code: 'bad_answer',
  });
}

/** Whether a request for a page's own URL reaches the plugin. With `probe`, a current plugin answers before any page runs. */
export async function reachesPlugin(client: RestClient, address: string, probe: boolean): Promise<boolean> {
  const token = randomBytes(12).toString('hex');
  const params = { address, route: 'ping', probe, token };
  const response = await client.fetchSigned(visitUrl(params, token), encodeParams(params));
  return response?.body.includes(jsonStart(token)) ?? false;
}

/** The token gets the request past page caches. The word before it is only for people who read logs. */
function visitUrl(params: VisitParams, token: string): string {
  const purpose = params.route ?? ['ids', 'sidebar', 'comments', 'calls'].find((name) => name in params) ?? 'page';
  return addQueryParam(params.address, `${VISIT_PARAM}=${purpose}.${token}`);
}

function jsonStart(token: string): string {
  return `{"token":"${token}"`;
}

/** Undefined if the response is not the plugin's. */
function parseResponse(response: HttpResponse, token: string): Attempt | undefined {
  const { status, headers, body } = response;
  const start = body.indexOf(jsonStart(token));
  if (start >= 0) {
    const data = extractJson(body.toString('utf8', start))?.data;
    const { headers: pairs, ...rest } = validateResponse(ROUTE, schemas.visit, data);
    return { ...rest, headers: joinHeaders(pairs), outcome: validateResponse(ROUTE, schemas.visitOutcome, data) };
  }
  // Another plugin closed the output buffers, for example to send a download.
  if (headers['x-wp-node-visit'] !== token) return undefined;
  if (status !== 500) return fromRawResponse(response);
  // The plugin prints the token after a 500 that is not a crash.
  const end = body.lastIndexOf(token);
  return end < 0 ? undefined : fromRawResponse({ status, headers, body: body.subarray(0, end) });
}

/**
 * A refusal or a redirect for this one URL, from the web server or from code that runs before the plugin loads.
 * Undefined for a static file, a cached page or a missing path, where the visit at the REST route decides.
 */
function fromWebServer(response: HttpResponse, url: string): Attempt | undefined {
  const { status, headers } = response;
  if (status < 300 || status === 404 || status === 405 || isFromWpNode(response)) return undefined;
  if (status >= 500 || status === 429) {
    throw new WordPressError(`WordPress answered ${url} with ${status}.`, { code: 'front_end_failed', status });
  }
  // A login to the web server works only on its own host.
  if (status === 401) return { ...ATTEMPT_DEFAULTS, outcome: { kind: 'file' } };
  const location = headers.location?.replace(VISIT_PARAM_IN_URL, '');
  return fromRawResponse({ ...response, headers: { ...contentHeaders(headers), location } });
}

/** Plugin 0.1.0 reports only pages and wp_redirect(). A response from another plugin arrives unwrapped. */
function parseLegacyResponse(response: HttpResponse, params: VisitParams, toError: () => WordPressError): Attempt {
  const data = extractJson(response.body.toString())?.data;
  if (isRestError(data) || response.status >= 429) throw toError();
  if (data instanceof Object && 'kind' in data) {
    const outcome = validateResponse(ROUTE, schemas.visitOutcome, data);
    return {
      ...ATTEMPT_DEFAULTS,
      status: outcome.kind === 'page' && outcome.flags.includes('404') ? 404 : 200,
      outcome,
    };
  }
  const isPart = data !== undefined && ('ids' in params || 'sidebar' in params);
  return isPart ? { ...ATTEMPT_DEFAULTS, outcome: { kind: 'part', value: data } } : fromRawResponse(response);
}

function isLegacyHeadlessRedirect(
  connection: SourceConnection,
  { address: url }: VisitParams,
  outcome: VisitResult['outcome'],
) {
  return (
    !pluginInfoOf(connection.site)?.hasVisits &&
    outcome.kind === 'redirect' &&
    !toRedirectUnlessHeadless(connection, url, outcome.status, outcome.location)
  );
}

/** The plugin could not report whether this response is cacheable, so it is not cached. */
function fromRawResponse({ status, headers, body }: HttpResponse): Attempt {
  const { location } = headers;
  const isRedirect = location && status >= 300 && status < 400;
  const outcome: Attempt['outcome'] = isRedirect ? { kind: 'redirect', status, location } : { kind: 'response', body };
  return {
    ...ATTEMPT_DEFAULTS,
    status,
    headers: { ...headers, 'cache-control': 'no-store' },
    outcome: headers['content-encoding'] ? { kind: 'file' } : outcome,
  };
}

/** Decodes each byte to one character, because Node stores header values as Latin-1. */
function joinHeaders(pairs: [string, string][]): HttpResponse['headers'] {
  const joined = new Map<string, string>();
  for (const [name, encoded] of pairs) {
    const value = encoded.replace(/%([\dA-F]{2})/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
    joined.set(name, joined.has(name) ? `${joined.get(name)}${name === 'set-cookie' ? '\n' : ', '}${value}` : value);
  }
  return Object.fromEntries(joined);
}
