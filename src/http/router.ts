import { type Context, Hono, type Next } from 'hono';
import type { Logger } from 'pino';
import { type Assets, preferredEncoding } from '../assets/index.ts';
import { splitTrackingParams, withoutPrefix } from '../query/index.ts';
import { rejectLoopedRequest } from '../rest/index.ts';
import { toPromise } from '../support/index.ts';
import { type BodyReader, tooLargeResponse } from './body-limit.ts';
import type { Metrics } from './control/metrics.ts';
import { type ControlOptions, controlRoutes } from './control/routes.ts';
import { FormController, type FormOptions } from './forms/form-controller.ts';
import { isDirectNavigation } from './pages/direct-navigation.ts';
import type { EarlyHints } from './pages/early-hints.ts';
import { OverloadError, type PageCache } from './pages/page-cache.ts';
import { serverTiming, toPageResponse, toResponse } from './pages/page-response.ts';
import { isPrefetch, refusePrefetch } from './pages/prefetch.ts';
import { previewMiddleware, type RenderPreview } from './pages/preview.ts';
import { refusal } from './relay/refusals.ts';
import { RelayController, type RelayOptions } from './relay/relay-controller.ts';
import type { WordPressFiles } from './relay/wordpress-files.ts';
import { searchOf } from './request-context.ts';
import { applyMethodOverride, mountMiddleware, mountRoutes, type RouteRunner } from './routes/dispatch.ts';
import type { RouteTable } from './routes/routes.ts';
import { SECURITY_HEADERS, securityHeaders } from './security-headers.ts';
import type { Caller } from './trusted-proxies.ts';

export interface RouterOptions extends ControlOptions, FormOptions, RelayOptions {
  /** The path of the public URL, if the site is served from a subdirectory. */
  prefix: string;
  pages: PageCache;
  earlyHints: EarlyHints;
  assets: Assets;
  bodies: BodyReader;
  wordpressFiles: WordPressFiles;
  routeTable: RouteTable;
  runner: RouteRunner;
  cdnIsPurged: boolean;
  /** The maximum body size of a request to a theme's route, in bytes. */
  maxBody: number;
  counters: Metrics;
  log: Logger;
  preview: RenderPreview;
  onError(error: Error, request: Request): Promise<Response>;
}

export const CONTROL_FOLDER = '/_wp-node/';
export const MAX_URL_LENGTH = 4096;
const MAX_CONTROL_BODY = 2 ** 20;

/** Creates the request handler. Routes are tried in the order in which they are added here. */
export function createRouter(options: RouterOptions): (request: Request, caller?: Caller) => Promise<Response> {
  const { prefix, assets, routeTable, bodies, languageOf } = options;
  const notSent = (request: Request) => refusal(request, 'not_sent', languageOf(request));
  const pathOf = (request: Request) => withoutPrefix(new URL(request.url).pathname, prefix);
  const router = new Hono({ getPath: pathOf });
  const forms = new FormController(options);
  const relay = new RelayController(options);

  router.use(securityHeaders);
  router.route('/_wp-node', controlRoutes(options));
  mountMiddleware(router, routeTable);
  router.get('*', ({ req }, next) => (assets.has(req.path) ? assets.serve(req.raw, req.path) : next()));
  router.get('*', previewMiddleware(options.preview));
  mountRoutes(router, routeTable, options.runner, options.maxBody);
  // The webhook of a site that this server does not serve must not be relayed back to WordPress.
  router.all('*', (context, next) =>
    context.req.path.includes(CONTROL_FOLDER) ? context.text('Not found.', 404) : next(),
  );
  router.get('*', (context, next) => serveWordPressFile(context, next, options));
  router.post('*', async (context, next) => {
    await next();
    // The handlers below let an outage through only before they have sent the form.
    if (context.error && context.res.status === 503) context.res = notSent(context.req.raw);
  });
  router.all('*', relay.handleEndpoint);
  router.get('*', forms.showUnlocked, (context) => servePage(context, relay, options));
  router.post('*', forms.handlePost);
  router.all('*', relay.handleForm(forms.passwordAt));
  router.all('*', (context) => context.text('Use GET.', 405, { allow: 'GET, HEAD' }));
  router.onError((error, context) => options.onError(error, context.req.raw));

  return async (request, caller) => {
    const loopResponse = rejectLoopedRequest(request);
    if (loopResponse) return loopResponse;
    if (request.url.length > MAX_URL_LENGTH)
      return rejectRequest(414, `The address is over ${MAX_URL_LENGTH} characters.`);
    const { method, url, headers } = request;
    if (method === 'GET' || method === 'HEAD') return router.fetch(request, { caller, method });
    try {
      const isControl = pathOf(request).includes(CONTROL_FOLDER);
      const ownLimit = isControl ? MAX_CONTROL_BODY : options.maxBody;
      const isRelayed = !isControl && (await mayRelay(options));
      const limit = isRelayed ? Math.max(ownLimit, options.relayLimits.maxBody) : ownLimit;
      return await bodies.withBody(request, limit, async (body) => {
        if (!body) return tooLargeResponse(limit);
        const isLarge = body.length > ownLimit;
        const buffered = new Request(url, { method, headers, body });
        return router.fetch(isLarge ? buffered : await applyMethodOverride(buffered), {
          caller,
          method,
          body,
          isLarge,
        });
      });
    } catch (error) {
      if (error instanceof OverloadError) return notSent(request);
      throw error;
    }
  };
}

/** If the site cannot be read just now, a later step says so. */
async function mayRelay({ relayService }: RouterOptions): Promise<boolean> {
  const connection = await toPromise(() => relayService.connection()).catch(() => undefined);
  return connection?.site.urls.relay?.requests ?? false;
}

async function serveWordPressFile({ req }: Context, next: Next, { relayService, wordpressFiles }: RouterOptions) {
  const connection = await relayService.connection();
  const file = connection.links.relayed?.file(req.path);
  return file ? wordpressFiles.serve(req.raw, file, connection) : next();
}

function rejectRequest(status: number, reason: string): Response {
  return new Response(reason, { status, headers: SECURITY_HEADERS });
}

async function servePage(context: Context, relay: RelayController, options: RouterOptions): Promise<Response> {
  const { req } = context;
  const { pages, counters, cdnIsPurged, log } = options;
  const started = performance.now();
  const { url, tracking } = splitTrackingParams(req.path, searchOf(req));
  const encoding = preferredEncoding(req.header('accept-encoding') ?? '');
  // A query string may do something, and a personal page may change before it is opened.
  const isSpeculative = isPrefetch(req.raw.headers);
  if (isSpeculative && url.search && !pages.fresh(url)) return refusePrefetch();
  const lookup = await pages.get(
    url,
    () => req.raw.headers,
    encoding,
    isSpeculative ? undefined : await relay.visitorOf(context),
  );
  if (isSpeculative && lookup.outcome === 'private') return refusePrefetch();
  if (lookup.outcome === 'miss') options.earlyHints.learnFrom(lookup.page);
  const isDirect = isDirectNavigation((name) => req.header(name));
  const details = { encoding, ifNoneMatch: req.header('if-none-match'), tracking, isDirect };
  const { status, headers, body } = toPageResponse(lookup, details, cdnIsPurged);

  const milliseconds = (performance.now() - started).toFixed(1);
  headers['server-timing'] = serverTiming(milliseconds, lookup.outcome);
  counters[lookup.outcome === 'hit' || lookup.outcome === 'stale' ? 'page_hits_total' : 'page_misses_total'] += 1;
  log.debug({ path: url.path, status, cache: lookup.outcome, milliseconds }, 'page');
  // Adding them afterwards would make a `Headers` object, which is slow. A theme's middleware may replace the response.
  context.set('hasSecurityHeaders', options.routeTable.middleware.length === 0);
  return toResponse({ status, headers: Object.assign({}, SECURITY_HEADERS, headers), body });
}
