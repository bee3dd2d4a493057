import type { HttpResponse } from './transport.ts';

/** On every request to WordPress, so that one which comes back to a wp-node server is known. */
export const LOOP_DETECTION_HEADER = 'x-wp-node-client';

/** The answer to a request that was meant for WordPress. To render it would send another, without end. */
export function rejectLoopedRequest(request: Request): Response | undefined {
  if (!request.headers.has(LOOP_DETECTION_HEADER)) return undefined;
  return new Response('This is wp-node, not WordPress.', {
    status: 508,
    headers: { 'cache-control': 'no-store', 'cache-status': 'wp-node; fwd=bypass' },
  });
}

export function isFromWpNode({ headers }: HttpResponse): boolean {
  return /(^|,)\s*wp-node;/.test(headers['cache-status'] ?? '');
}
