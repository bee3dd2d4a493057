import type { Context, Hono, MiddlewareHandler } from 'hono';
import { PendingView } from '../../composers/index.ts';
import { type RequestUrl, splitTrackingParams } from '../../query/index.ts';
import { percentDecode } from '../../support/index.ts';
import { isMarkup } from '../../view/index.ts';
import type { Middleware, MiddlewareContext, RouteContext, RouteDefinition, RouteTable } from './routes.ts';

export interface RouteRequest {
  url: RequestUrl;
  headers: () => Headers;
  params: RouteContext['params'];
  bindings: RouteDefinition['bindings'];
}

/** What a route needs of the rest of the server. */
export interface RouteRunner {
  /** Nothing, if a bound parameter finds nothing. */
  prepare(visit: RouteRequest): Promise<Pick<RouteContext, 'wp' | 'app' | 'bound'> | undefined>;
  notFound(visit: RouteRequest): Promise<string>;
}

const HTML = { 'content-type': 'text/html; charset=utf-8' };
const SPOOFABLE = ['PUT', 'PATCH', 'DELETE'];

export function mountMiddleware(router: Hono, { middleware }: RouteTable): void {
  if (middleware.length === 0) return;
  const wrap: MiddlewareHandler = async (context, next) => {
    const response = await runChain(middleware, contextOf(context), async () => {
      await next();
      // A CDN that kept this page would show it to those whom the middleware turns away.
      const isIdentified = context.req.header('authorization') || context.req.header('cookie');
      if (isIdentified && context.res.headers.get('cache-control')?.includes('s-maxage')) {
        context.res.headers.set('cache-control', 'private, no-cache');
      }
      return context.res;
    });
    // Cleared first, or Hono would copy the old response's headers to the new.
    context.res = undefined;
    context.res = response;
  };
  router.use(wrap);
}

export function mountRoutes(router: Hono, { routes }: RouteTable, runner: RouteRunner): void {
  for (const route of routes) {
    const path = route.path.replace(/[^\0-~]+/g, encodeURIComponent);
    // WordPress's addresses end in a slash, so visitors expect either to work.
    const paths = /[?*/]$/.test(path) ? [path] : [path, `${path}/`];
    const slashed = path.endsWith('?') ? [`${path.slice(0, -1)}/`, path.replace(/[^/]*$/, '')] : [];
    router.on(route.methods, [...paths, ...slashed], async (context, next) => {
      const hostParams = matchHost(route.host, new URL(context.req.url).hostname);
      if (!hostParams) return next();
      const shared = contextOf(context);
      const params = { ...hostParams, ...context.req.param() };
      return runChain(route.middleware, shared, () => answer(route, shared, params, context, runner));
    });
  }
}

async function answer(
  route: RouteDefinition,
  shared: MiddlewareContext,
  params: RouteContext['params'],
  { req }: Context,
  runner: RouteRunner,
) {
  const { address: url } = splitTrackingParams(req.path, new URL(req.url).search);
  const visit = { url, params, bindings: route.bindings, headers: () => req.raw.headers };
  const prepared = await runner.prepare(visit);
  const result = prepared && (await route.handler({ ...shared, ...prepared, params }));
  const response =
    (await toResponse(result)) ?? new Response(await runner.notFound(visit), { status: 404, headers: HTML });
  // A copy, since the headers of a redirect or of a fetched response cannot be changed.
  const copy = new Response(response.body, response);
  if (!copy.headers.has('cache-control')) copy.headers.set('cache-control', 'private, no-cache');
  return copy;
}

async function toResponse(result: unknown): Promise<Response | undefined> {
  if (result === undefined || result === null || result instanceof Response) return result ?? undefined;
  if (result instanceof PendingView) return result.toResponse();
  if (isMarkup(result)) return new Response(String(result), { headers: HTML });
  if (typeof result !== 'string') return Response.json(result);
  return new Response(result, { headers: { 'content-type': 'text/plain; charset=utf-8' } });
}

async function runChain(
  chain: Middleware[],
  context: MiddlewareContext,
  last: () => Promise<Response>,
): Promise<Response> {
  const [first, ...rest] = chain;
  if (!first) return last();
  const response = await first(context, () => runChain(rest, context, last));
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

/** A form can only POST, so it names any other method in `_method`. Its body must have been checked for size. */
export async function applyMethodOverride(request: Request): Promise<Request> {
  if (request.method !== 'POST' || !/form-(data|urlencoded)/.test(request.headers.get('content-type') ?? ''))
    return request;
  const form = await request
    .clone()
    .formData()
    .catch(() => undefined);
  const method = String(form?.get('_method')).toUpperCase();
  return SPOOFABLE.includes(method)
    ? new Request(request.url, { method, headers: request.headers, body: await request.arrayBuffer() })
    : request;
}
