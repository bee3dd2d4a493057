import { Hono } from 'hono';
import { formatMetrics, type Metrics } from './metrics.ts';
import type { SecretVerifier } from './secret-verifier.ts';
import { jsonError, type PurgeRequest, webhookHandler } from './webhook.ts';

export interface ControlOptions {
  secret: SecretVerifier | undefined;
  purge(request: PurgeRequest): Promise<void>;
  health(): Promise<object>;
  metrics(): Promise<Metrics>;
}

/** The routes below /_wp-node, for WordPress and for the server's operator. */
export function controlRoutes({ secret, purge, health, metrics }: ControlOptions): Hono {
  return new Hono()
    .use(async (context, next) => {
      context.header('cache-control', 'no-store');
      await next();
    })
    .get('/health', async (context) => context.json(await health()))
    .get('/metrics', async (context) =>
      secret?.isBearer(context.req.header('authorization'))
        ? context.text(formatMetrics(await metrics()), 200, { 'content-type': 'text/plain; version=0.0.4' })
        : jsonError(context, 401, 'Send WP_NODE_SECRET as a Bearer token.'),
    )
    .post('/purge', webhookHandler(secret, purge))
    .all('/purge', (context) => context.text('Use POST.', 405, { allow: 'POST' }));
}
