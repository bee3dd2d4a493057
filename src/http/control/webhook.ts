import type { Context, Handler } from 'hono';
import { z } from 'zod';
import type { SecretVerifier } from './secret-verifier.ts';

const id = z
  .union(
    [
      z.int(),
      z
        .string()
        .regex(/^\d{1,15}$/)
        .transform(Number),
    ],
    'expected an id',
  )
  .pipe(z.number().positive());
const names = z.array(z.string().min(1).max(2048));

const purgeRequestSchema = z
  .object({ posts: z.array(id), terms: z.array(id), users: z.array(id), tags: names, paths: names, all: z.boolean() })
  // The plugin's detailed description of the change.
  .extend({ details: z.unknown() })
  .partial()
  .refine((fields) => Object.keys(fields).length > 0, 'expected one of posts, terms, users, tags, paths or all');

/**
 * The webhook's body: the ids of changed objects, or the cache tags or paths to purge.
 *
 * @example
 * ```ts
 * import type { PurgeRequest } from 'wp-node';
 *
 * const request: PurgeRequest = { posts: [12], tags: ['sidebar'] };
 * ```
 */
export type PurgeRequest = z.infer<typeof purgeRequestSchema>;

/**
 * Thrown when a purge has not reached the other instances, because Redis is unavailable. Send the purge again.
 *
 * @example
 * ```ts
 * import { type App, PurgeError } from 'wp-node';
 *
 * async function tryPurge(app: App): Promise<boolean> {
 *   try {
 *     await app.purge({ all: true });
 *     return true;
 *   } catch (error) {
 *     if (error instanceof PurgeError) return false;
 *     throw error;
 *   }
 * }
 * ```
 */
export class PurgeError extends Error {
  override readonly name = 'PurgeError';
}

export function jsonError(context: Context, status: 400 | 401 | 503, error: string): Response {
  return context.json({ error }, status, status === 401 ? { 'www-authenticate': 'Bearer' } : {});
}

/** `POST /_wp-node/purge` */
export function webhookHandler(
  secret: SecretVerifier | undefined,
  purge: (request: PurgeRequest) => Promise<void>,
): Handler {
  return async (context) => {
    if (!secret) return jsonError(context, 401, 'The webhook is off. Set WP_NODE_SECRET on the server.');
    const text = await context.req.text();
    if (!secret.isBearer(context.req.header('authorization')) && !(await secret.isSigned(text, context.req.header()))) {
      return jsonError(
        context,
        401,
        'Send WP_NODE_SECRET as a Bearer token, or sign the body with it, with a current timestamp, once.',
      );
    }
    const parsed = purgeRequestSchema.safeParse(await context.req.json().catch(() => undefined));
    if (!parsed.success) {
      const [{ path, message } = { path: [], message: '' }] = parsed.error.issues;
      return jsonError(
        context,
        400,
        `The body must be JSON such as {"posts":[12]}. At "${path.join('.')}": ${message}.`,
      );
    }
    try {
      await purge(parsed.data);
    } catch (error) {
      if (error instanceof PurgeError) return jsonError(context, 503, error.message);
      throw error;
    }
    return context.json({ purged: true });
  };
}
