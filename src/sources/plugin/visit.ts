import { randomBytes } from 'node:crypto';
import type { z } from 'zod';
import { contentHeaders } from '../../links/index.ts';
import { extractJson, type HttpResponse, isRestError, WordPressError } from '../../rest/index.ts';
import type { Connection } from '../../wordpress/index.ts';
import { toRedirectUnlessHeadless } from '../shared/probe-url.ts';
import { hasPhpPages } from '../shared/site.ts';
import { encodeParams, MAX_PARAMS_LENGTH_IN_URL, validateResponse } from './api.ts';
import { schemas } from './schemas.ts';
import { pluginOf } from './types.ts';

/** The result of a visit, in which the plugin makes WordPress handle a URL as it would for a visitor. */
export interface VisitResult extends Omit<z.infer<typeof schemas.visit>, 'headers'> {
  outcome: Exclude<z.infer<typeof schemas.outcome>, { kind: 'headless' | 'fatal' }>;
  headers: HttpResponse['headers'];
  /** When the request was sent, in epoch milliseconds. */
  started: number;
}

export interface VisitParams {
  /** A path below the home, with its query string. */
  address: string;
  [more: string]: unknown;
}

type Attempt = Omit<VisitResult, 'outcome' | 'started'> & { outcome: z.infer<typeof schemas.outcome> };

const ROUTE = '/wp-node/v1/query';
const MAX_ATTEMPTS = 4;
const ATTEMPT_DEFAULTS = {
  status: 200,
  headers: {},
  cache: { doNotCache: false, freshFor: null, usableFor: null },
  post: 0,
};

/** Visits a URL. If the site redirects to the frontend, the visit is repeated with that redirect disabled. */
export async function visit(connection: Connection, params: VisitParams): Promise<VisitResult> {
  const { site } = connection;
  const started = Date.now();
  const skip: string[] = [];
  for (let attempts = 0; attempts < MAX_ATTEMPTS; attempts += 1) {
    const { outcome, ...rest } = await visitOnce(connection, {
      ...params,
      quiet: !hasPhpPages(site) || attempts > 0,
      frontend: site.urls.frontend || undefined,
      headless: pluginOf(site)?.headless,
      skip: skip.length > 0 ? skip : undefined,
    });
    if (outcome.kind === 'fatal') {
      const message = `WordPress had a fatal error at ${params.address}. Read its host's error log.`;
      throw new WordPressError(message, { code: 'fatal', status: 500 });
    }
    if (outcome.kind === 'headless') {
      if (outcome.callback) skip.push(outcome.callback);
    } else if (!isLegacyHeadlessRedirect(connection, params, outcome)) return { outcome, started, ...rest };
  }
  throw redirectLoopError(params.address);
}

export function redirectLoopError(url: string): WordPressError {
  const message = `WordPress redirects ${url} to itself. Exempt the user agent wp-node from the plugin that does it.`;
  return new WordPressError(message, { code: 'redirect_loop' });
}

/** Sends one visit request to the plugin. */
export async function visitOnce(connection: Connection, params: VisitParams): Promise<Attempt> {
  const { client, site } = connection;
  const token = pluginOf(site)?.hasVisits ? randomBytes(12).toString('hex') : undefined;
  const q = encodeParams({ ...params, token });
  const exchange = await client
    .requestRaw(ROUTE, token && q.length > MAX_PARAMS_LENGTH_IN_URL ? { body: { q } } : { params: { q } })
    .catch((error) => {
      if (error?.code !== 'too_large') throw error;
    });
  if (!exchange) return { ...ATTEMPT_DEFAULTS, outcome: { kind: 'file' } };

  const { reply: response, fault } = exchange;
  if (!token) return parseLegacyResponse(response, params, fault);
  const start = response.body.indexOf(`{"token":"${token}"`);
  if (start >= 0) {
    const data = extractJson(response.body.toString('utf8', start))?.data;
    const { headers, ...rest } = validateResponse(ROUTE, schemas.visit, data);
    return { ...rest, headers: joinHeaders(headers), outcome: validateResponse(ROUTE, schemas.outcome, data) };
  }
  // Another plugin closed the output buffers, for example to send a download. A 500 may then be a fatal error.
  if (response.headers['x-wp-node-visit'] === token && response.status !== 500) return fromRawResponse(response);
  throw fault();
}

/** Plugin 0.1.0 reports only pages and wp_redirect(). A response from another plugin arrives unwrapped. */
function parseLegacyResponse(response: HttpResponse, params: VisitParams, fault: () => WordPressError): Attempt {
  const data = extractJson(response.body.toString())?.data;
  if (isRestError(data) || response.status >= 429) throw fault();
  if (data instanceof Object && 'kind' in data) {
    const outcome = validateResponse(ROUTE, schemas.outcome, data);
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
  connection: Connection,
  { address: url }: VisitParams,
  outcome: VisitResult['outcome'],
) {
  return (
    !pluginOf(connection.site)?.hasVisits &&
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
    headers: { ...contentHeaders(headers), 'cache-control': 'no-store' },
    outcome: headers['content-encoding'] ? { kind: 'file' } : outcome,
  };
}

/** Decodes each byte to one character, because Node stores header values as Latin-1. */
function joinHeaders(pairs: [string, string][]): HttpResponse['headers'] {
  const joined = new Map<string, string>();
  for (const [name, encoded] of pairs) {
    const value = encoded.replace(/%([\dA-F]{2})/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
    joined.set(name, joined.has(name) ? `${joined.get(name)}, ${value}` : value);
  }
  return Object.fromEntries(joined);
}
