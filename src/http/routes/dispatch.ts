import type { Context, Hono, MiddlewareHandler } from 'hono';
import { PendingView } from '../../composers/index.ts';
import { type RequestUrl, splitTrackingParams } from '../../query/index.ts';
import { percentDecode } from '../../support/index.ts';
import { isMarkup } from '../../view/index.ts';
import { tooLargeResponse } from '../body-limit.ts';
import { isPrefetch, refusePrefetch } from '../pages/prefetch.ts';
import { environmentOf } from '../request-context.ts';
import type { Middleware, MiddlewareContext, RouteContext, RouteDefinition, RouteTable } from './routes.ts';

export interface RouteRequest {
  url: RequestUrl;
  headers: () => Headers;
  params: RouteContext['params'];
  bindings: RouteDefinition['bindings'];
}

/** What a route needs from the rest of the server. */
export interface RouteRunner {
  /** Returns undefined if a bound parameter matches no post or term. */
  prepare(request: RouteRequest): Promise<Pick<RouteContext, 'wp' | 'app' | 'bound'> | undefined>;
  notFound(request: RouteRequest): Promise<string>;
  /** Runs a route, and collects the scripts and styles that its views' calls enqueue. */
  collect<T>(work: () => Promise<T>): Promise<T>;
}

const HTML_HEADERS = { 'content-type': 'text/html; charset=utf-8' };
const OVERRIDE_METHODS = ['PUT', 'PATCH', 'DELETE'];

export function mountMiddleware(router: Hono, { middleware }: RouteTable): void {
  if (middleware.length === 0) return;
  const wrap: MiddlewareHandler = async (context, next) => {
    const response = await runChain(middleware, contextOf(context), async () => {
      await next();
      // If a CDN cached this page, it would serve it to visitors whom the middleware rejects.
      const hasCredentials = context.req.header('authorization') || context.req.header('cookie');
      if (hasCredentials && context.res.headers.get('cache-control')?.includes('s-maxage')) {
        context.res.headers.set('cache-control', 'private, no-cache');
      }
      return context.res;
    });
    // Clear the response first, or Hono copies the old response's headers to the new one.
    context.res = undefined;
    context.res = response;
  };
  router.use(wrap);
}

export function mountRoutes(router: Hono, { routes }: RouteTable, runner: RouteRunner, maxBody: number): void {
  for (const route of routes) {
    const path = route.path.replace(/[^\0-~]+/g, encodeURIComponent);
    // WordPress's URLs end in a slash, so visitors expect a route to work with or without one.
    const paths = /[?*/]$/.test(path) ? [path] : [path, `${path}/`];
    const optionalParamPaths = path.endsWith('?') ? [`${path.slice(0, -1)}/`, path.replace(/[^/]*$/, '')] : [];
    router.on(route.methods, [...paths, ...optionalParamPaths], async (context, next) => {
      const hostParams = matchHost(route.host, new URL(context.req.url).hostname);
      if (!hostParams) return next();
      if (isPrefetch(context.req.raw.headers) && context.req.header('sec-fetch-dest') === 'document')
        return refusePrefetch();
      if (environmentOf(context).isLarge) return tooLargeResponse(maxBody);
      const middlewareContext = contextOf(context);
      const params = { ...hostParams, ...context.req.param() };
      return runChain(route.middleware, middlewareContext, () =>
        runner.collect(() => runRoute(route, middlewareContext, params, context, runner)),
      );
    });
  }
}

async function runRoute(
  route: RouteDefinition,
  middlewareContext: MiddlewareContext,
  params: RouteContext['params'],
  { req }: Context,
  runner: RouteRunner,
) {
  const { url } = splitTrackingParams(req.path, new URL(req.url).search);
  const request = { url, params, bindings: route.bindings, headers: () => req.raw.headers };
  const prepared = await runner.prepare(request);
  const result = prepared && (await route.handler({ ...middlewareContext, ...prepared, params }));
  const response =
    (await toResponse(result)) ?? new Response(await runner.notFound(request), { status: 404, headers: HTML_HEADERS });
  // Copy the response, because a redirect or a fetched response has immutable headers.
  const copy = new Response(response.body, response);
  if (!copy.headers.has('cache-control')) copy.headers.set('cache-control', 'private, no-cache');
  return copy;
}

async function toResponse(result: unknown): Promise<Response | undefined> {
  if (result === undefined || result === null || result instanceof Response) return result ?? undefined;
  if (result instanceof PendingView) return result.toResponse();
  if (isMarkup(result)) return new Response(String(result), { headers: HTML_HEADERS });
  if (typeof result !== 'string') return Response.json(result);
  return new Response(result, { headers: { 'content-type': 'text/plain; charset=utf-8' } });
}

async function runChain(
  chain: Middleware[],
  context: MiddlewareContext,
  handler: () => Promise<Response>,
): Promise<Response> {
  const [first, ...rest] = chain;
  if (!first) return handler();
  const response = await first(context, () => runChain(rest, context, handler));
  if (response instanceof Response) return response;
  throw new TypeError(`The middleware ${first.name} must return a Response: its own, or the one from next().`);
}

function contextOf(context: Context): MiddlewareContext {
  if (!context.get('theme'))
    context.set('theme', { request: context.req.raw, path: percentDecode(context.req.path), state: {} });
  return context.get('theme');
}

function matchHost(pattern: string, hostname: string): Record<string, string> | undefined {
  if (!pattern) return {};
  const labels = pattern.split('.').map((label) => (label.startsWith(':') ? `(?<${label.slice(1)}>[^.]+)` : label));
  const match = new RegExp(`^${labels.join('\\.')}$`, 'i').exec(hostname);
  return match ? { ...match.groups } : undefined;
}

/** An HTML form can only POST, so it names other methods in `_method`. Check the body's size before calling this. */
export async function applyMethodOverride(request: Request): Promise<Request> {
  if (request.method !== 'POST' || !/form-(data|urlencoded)/.test(request.headers.get('content-type') ?? ''))
    return request;
  const form = await request
    .clone()
    .formData()
    .catch(() => undefined);
  const method = String(form?.get('_method')).toUpperCase();
  return OVERRIDE_METHODS.includes(method)
    ? new Request(request.url, { method, headers: request.headers, body: await request.arrayBuffer() })
    : request;
}
