import { randomBytes } from 'node:crypto';
import type { z } from 'zod';
import { contentHeaders } from '../../links/index.ts';
import { findJson, isRestError, type Reply, WordPressError } from '../../rest/index.ts';
import type { Connection } from '../../wordpress/index.ts';
import { toRedirect } from '../shared/probe.ts';
import { hasPhpPages } from '../shared/site.ts';
import { encodeQuestion, LONGEST_IN_URL, validate } from './api.ts';
import { schemas } from './schemas.ts';
import { pluginOf } from './types.ts';

/** What WordPress did when the plugin had it handle a URL as a visitor's. */
export interface VisitResult extends Omit<z.infer<typeof schemas.visit>, 'headers'> {
  outcome: Exclude<z.infer<typeof schemas.outcome>, { kind: 'headless' | 'fatal' }>;
  headers: Reply['headers'];
  /** When the request was sent, in epoch milliseconds. */
  started: number;
}

export interface VisitQuestion {
  /** A path below the home, with its query string. */
  address: string;
  [more: string]: unknown;
}

type Attempt = Omit<VisitResult, 'outcome' | 'started'> & { outcome: z.infer<typeof schemas.outcome> };

const ROUTE = '/wp-node/v1/query';
const MOST_ATTEMPTS = 4;
const USUAL = { status: 200, headers: {}, cache: { doNotCache: false, freshFor: null, usableFor: null }, post: 0 };

/** Visits a URL. If the site sends the visitor to the frontend, it is visited again without that redirect. */
export async function visit(connection: Connection, question: VisitQuestion): Promise<VisitResult> {
  const { site } = connection;
  const started = Date.now();
  const skip: string[] = [];
  for (let attempts = 0; attempts < MOST_ATTEMPTS; attempts += 1) {
    const { outcome, ...rest } = await attempt(connection, {
      ...question,
      quiet: !hasPhpPages(site) || attempts > 0,
      frontend: site.addresses.frontend || undefined,
      headless: pluginOf(site)?.headless,
      skip: skip.length > 0 ? skip : undefined,
    });
    if (outcome.kind === 'fatal') {
      const message = `WordPress had a fatal error at ${question.address}. Read its host's error log.`;
      throw new WordPressError(message, { code: 'fatal', status: 500 });
    }
    if (outcome.kind === 'headless') {
      if (outcome.callback) skip.push(outcome.callback);
    } else if (!isOldHeadlessRedirect(connection, question, outcome)) return { outcome, started, ...rest };
  }
  throw redirectLoop(question.address);
}

export function redirectLoop(address: string): WordPressError {
  const message = `WordPress redirects ${address} to itself. Exempt the user agent wp-node from the plugin that does it.`;
  return new WordPressError(message, { code: 'redirect_loop' });
}

/** One request to the plugin. */
export async function attempt(connection: Connection, question: VisitQuestion): Promise<Attempt> {
  const { client, site } = connection;
  const token = pluginOf(site)?.hasVisits ? randomBytes(12).toString('hex') : undefined;
  const q = encodeQuestion({ ...question, token });
  const exchange = await client
    .exchange(ROUTE, token && q.length > LONGEST_IN_URL ? { body: { q } } : { params: { q } })
    .catch((error) => {
      if (error?.code !== 'too_large') throw error;
    });
  if (!exchange) return { ...USUAL, outcome: { kind: 'file' } };

  const { reply, fault } = exchange;
  if (!token) return readOldAnswer(reply, question, fault);
  const start = reply.body.indexOf(`{"token":"${token}"`);
  if (start >= 0) {
    const data = findJson(reply.body.toString('utf8', start))?.data;
    const { headers, ...rest } = validate(ROUTE, schemas.visit, data);
    return { ...rest, headers: joinHeaders(headers), outcome: validate(ROUTE, schemas.outcome, data) };
  }
  // A plugin has closed the output buffers, as one that sends a download does. A 500 may then be a fatal error.
  if (reply.headers['x-wp-node-visit'] === token && reply.status !== 500) return fromReply(reply);
  throw fault();
}

/** Plugin 0.1.0 reports pages and wp_redirect(). Any other plugin's answer comes as that plugin gave it. */
function readOldAnswer(reply: Reply, question: VisitQuestion, fault: () => WordPressError): Attempt {
  const data = findJson(reply.body.toString())?.data;
  if (isRestError(data) || reply.status >= 429) throw fault();
  if (data instanceof Object && 'kind' in data) {
    const outcome = validate(ROUTE, schemas.outcome, data);
    return { ...USUAL, status: outcome.kind === 'page' && outcome.flags.includes('404') ? 404 : 200, outcome };
  }
  const isPart = data !== undefined && ('ids' in question || 'sidebar' in question);
  return isPart ? { ...USUAL, outcome: { kind: 'part', value: data } } : fromReply(reply);
}

function isOldHeadlessRedirect(connection: Connection, { address }: VisitQuestion, outcome: VisitResult['outcome']) {
  return (
    !pluginOf(connection.site)?.hasVisits &&
    outcome.kind === 'redirect' &&
    !toRedirect(connection, address, outcome.status, outcome.location)
  );
}

/** The plugin could not say whether this may be cached, so it is not. */
function fromReply({ status, headers, body }: Reply): Attempt {
  const { location } = headers;
  const isRedirect = location && status >= 300 && status < 400;
  const outcome: Attempt['outcome'] = isRedirect ? { kind: 'redirect', status, location } : { kind: 'response', body };
  return {
    ...USUAL,
    status,
    headers: { ...contentHeaders(headers), 'cache-control': 'no-store' },
    outcome: headers['content-encoding'] ? { kind: 'file' } : outcome,
  };
}

/** Node holds a header's bytes as Latin-1. */
function joinHeaders(pairs: [string, string][]): Reply['headers'] {
  const joined = new Map<string, string>();
  for (const [name, encoded] of pairs) {
    const value = encoded.replace(/%([\dA-F]{2})/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
    joined.set(name, joined.has(name) ? `${joined.get(name)}, ${value}` : value);
  }
  return Object.fromEntries(joined);
}
