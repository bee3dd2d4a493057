import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import type { Logger } from 'pino';
import { splitAddress } from '../query/index.ts';
import { errorResponse } from './errors.ts';
import { type Counts, formatCounts } from './metrics.ts';
import type { Pages } from './pages.ts';
import { previews, type RenderPreview } from './preview.ts';
import { preferredEncoding } from './rendered.ts';
import { toReply } from './respond.ts';
import type { Secret } from './secret.ts';
import type { StaticFiles } from './static-files.ts';
import { MAX_BODY_BYTES, type PurgeRequest, refuse, webhook } from './webhook.ts';

export interface RouterOptions {
  /** The path of the public address, if the site is served below one. */
  prefix: string;
  pages: Pages;
  files: StaticFiles;
  secret: Secret | undefined;
  cdnIsPurged: boolean;
  counts: Counts;
  log: Logger;
  purge(request: PurgeRequest): Promise<void>;
  preview: RenderPreview;
  health(): Promise<object>;
  metrics(): Promise<Counts>;
}

const MAX_URL_LENGTH = 4096;

/** Everything that the server answers. */
export function createRouter(options: RouterOptions): Hono {
  const { prefix, secret, log, counts } = options;
  // A proxy may or may not have taken the prefix off.
  const withoutPrefix = (path: string) =>
    `${path}/`.startsWith(`${prefix}/`) ? path.slice(prefix.length) || '/' : path;
  const router = new Hono({ getPath: (request) => withoutPrefix(new URL(request.url).pathname) });

  router.use('/_wp-node/*', async (context, next) => {
    context.header('cache-control', 'no-store');
    await next();
  });
  router.get('/_wp-node/health', async (context) => context.json(await options.health()));
  router.get('/_wp-node/metrics', async (context) =>
    secret?.isBearer(context.req.header('authorization'))
      ? context.text(formatCounts(await options.metrics()), 200, { 'content-type': 'text/plain; version=0.0.4' })
      : refuse(context, 401, 'Send WP_NODE_SECRET as a Bearer token.'),
  );
  router.post(
    '/_wp-node/purge',
    bodyLimit({
      maxSize: MAX_BODY_BYTES,
      onError: (context) => refuse(context, 413, 'The body is over 1 MB. Send {"all":true}.'),
    }),
    webhook(secret, options.purge),
  );
  router.all('/_wp-node/purge', (context) => context.text('Use POST.', 405, { allow: 'POST' }));

  router.get('*', options.files.middleware(), previews(options.preview), (context) => servePage(context, options));
  router.all('*', (context) => context.text('Use GET.', 405, { allow: 'GET, HEAD' }));
  router.onError((error, context) => {
    const response = errorResponse(error);
    counts.page_errors_total += 1;
    if (response.status === 500) log.error({ err: error, path: context.req.path }, error.message);
    else log.warn({ path: context.req.path }, error.message);
    return response;
  });
  return router;
}

async function servePage({ req }: Context, { pages, counts, cdnIsPurged, log }: RouterOptions): Promise<Response> {
  if (req.url.length > MAX_URL_LENGTH)
    return new Response(`The address is over ${MAX_URL_LENGTH} characters.`, { status: 414 });
  const started = performance.now();
  const { address, tracking } = splitAddress(req.path, new URL(req.url).search);
  const encoding = preferredEncoding(req.header('accept-encoding'));
  const found = await pages.get(address, () => req.raw.headers, encoding);
  const { status, headers, body } = toReply(
    found,
    { encoding, ifNoneMatch: req.header('if-none-match'), tracking },
    cdnIsPurged,
  );

  const milliseconds = (performance.now() - started).toFixed(1);
  headers['server-timing'] = `total;dur=${milliseconds};desc=${found.outcome}`;
  counts[found.outcome === 'hit' || found.outcome === 'stale' ? 'page_hits_total' : 'page_misses_total'] += 1;
  log.debug({ path: address.path, status, cache: found.outcome, milliseconds }, 'page');
  return new Response(body, { status, headers });
}
