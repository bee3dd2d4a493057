import { Hono } from 'hono';
import { type Counts, formatCounts } from './metrics.ts';
import type { Secret } from './secret-verifier.ts';
import { type PurgeRequest, refuse, webhook } from './webhook.ts';

export interface ControlOptions {
  secret: Secret | undefined;
  purge(request: PurgeRequest): Promise<void>;
  health(): Promise<object>;
  metrics(): Promise<Counts>;
}

/** What is below /_wp-node, for WordPress and for whoever runs the server. */
export function controlRoutes({ secret, purge, health, metrics }: ControlOptions): Hono {
  return new Hono()
    .use(async (context, next) => {
      context.header('cache-control', 'no-store');
      await next();
    })
    .get('/health', async (context) => context.json(await health()))
    .get('/metrics', async (context) =>
      secret?.isBearer(context.req.header('authorization'))
        ? context.text(formatCounts(await metrics()), 200, { 'content-type': 'text/plain; version=0.0.4' })
        : refuse(context, 401, 'Send WP_NODE_SECRET as a Bearer token.'),
    )
    .post('/purge', webhook(secret, purge))
    .all('/purge', (context) => context.text('Use POST.', 405, { allow: 'POST' }));
}
