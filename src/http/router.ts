import { type Context, Hono } from 'hono';
import type { Logger } from 'pino';
import { type Assets, preferredEncoding } from '../assets/index.ts';
import { splitTrackingParams, withoutPrefix } from '../query/index.ts';
import { rejectLoopedRequest } from '../rest/index.ts';
import { readBodyWithLimit } from './body-limit.ts';
import type { Metrics } from './control/metrics.ts';
import { type ControlOptions, controlRoutes } from './control/routes.ts';
import { FormController, type FormOptions } from './forms/form-controller.ts';
import type { PageCache } from './pages/page-cache.ts';
import { serverTiming, toPageResponse } from './pages/page-response.ts';
import { previewMiddleware, type RenderPreview } from './pages/preview.ts';
import { applyMethodOverride, mountMiddleware, mountRoutes, type RouteRunner } from './routes/dispatch.ts';
import type { RouteTable } from './routes/routes.ts';
import { SECURITY_HEADERS, securityHeaders } from './security-headers.ts';
import type { Caller } from './trusted-proxies.ts';

export interface RouterOptions extends ControlOptions, FormOptions {
  /** The path of the public URL, if the site is served from a subdirectory. */
  prefix: string;
  pages: PageCache;
  assets: Assets;
  routeTable: RouteTable;
  runner: RouteRunner;
  cdnIsPurged: boolean;
  /** The maximum body size of a request to a theme's route, in bytes. */
  maxBody: number;
  counters: Metrics;
  log: Logger;
  preview: RenderPreview;
  onError(error: Error, request: Request): Response;
}

export const MAX_URL_LENGTH = 4096;
const MAX_CONTROL_BODY = 2 ** 20;

/** Creates the request handler. Routes are tried in the order in which they are added here. */
export function createRouter(options: RouterOptions): (request: Request, caller?: Caller) => Promise<Response> {
  const { prefix, assets, routeTable } = options;
  const pathOf = (request: Request) => withoutPrefix(new URL(request.url).pathname, prefix);
  const router = new Hono({ getPath: pathOf });
  const forms = new FormController(options);

  router.use(securityHeaders);
  router.route('/_wp-node', controlRoutes(options));
  mountMiddleware(router, routeTable);
  router.get('*', ({ req }, next) => (assets.has(req.path) ? assets.serve(req.raw, req.path) : next()));
  router.get('*', previewMiddleware(options.preview));
  mountRoutes(router, routeTable, options.runner);
  router.get('*', forms.showUnlocked, (context) => servePage(context, options));
  router.post('*', forms.handlePost);
  router.all('*', (context) => context.text('Use GET.', 405, { allow: 'GET, HEAD' }));
  router.onError((error, context) => options.onError(error, context.req.raw));

  return async (request, caller) => {
    const loopResponse = rejectLoopedRequest(request);
    if (loopResponse) return loopResponse;
    if (request.url.length > MAX_URL_LENGTH)
      return rejectRequest(414, `The address is over ${MAX_URL_LENGTH} characters.`);
    if (request.method === 'GET' || request.method === 'HEAD') return router.fetch(request);
    const limit = pathOf(request).startsWith('/_wp-node/') ? MAX_CONTROL_BODY : options.maxBody;
    const buffered = await readBodyWithLimit(request, limit);
    if (!buffered) return rejectRequest(413, `The body is over ${limit / 2 ** 20} MB.`);
    return router.fetch(await applyMethodOverride(buffered), caller);
  };
}

function rejectRequest(status: number, reason: string): Response {
  return new Response(reason, { status, headers: SECURITY_HEADERS });
}

async function servePage({ req }: Context, { pages, counters, cdnIsPurged, log }: RouterOptions): Promise<Response> {
  const started = performance.now();
  const { url, tracking } = splitTrackingParams(req.path, new URL(req.url).search);
  const encoding = preferredEncoding(req.header('accept-encoding') ?? '');
  const lookup = await pages.get(url, () => req.raw.headers, encoding);
  const details = { encoding, ifNoneMatch: req.header('if-none-match'), tracking };
  const { status, headers, body } = toPageResponse(lookup, details, cdnIsPurged);

  const milliseconds = (performance.now() - started).toFixed(1);
  headers['server-timing'] = serverTiming(milliseconds, lookup.outcome);
  counters[lookup.outcome === 'hit' || lookup.outcome === 'stale' ? 'page_hits_total' : 'page_misses_total'] += 1;
  log.debug({ path: url.path, status, cache: lookup.outcome, milliseconds }, 'page');
  return new Response(body, { status, headers });
}
