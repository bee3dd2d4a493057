import type { HttpResponse } from './transport.ts';

/** Sent with every request to WordPress, so that a wp-node server can detect a request that loops back to it. */
export const LOOP_DETECTION_HEADER = 'x-wp-node-client';

/** Rejects a request that was meant for WordPress. Rendering it would send another such request, in an endless loop. */
export function rejectLoopedRequest(request: Request): Response | undefined {
  if (!request.headers.has(LOOP_DETECTION_HEADER)) return undefined;
  return new Response('This is wp-node, not WordPress.', {
    status: 508,
    headers: { 'cache-control': 'no-store', 'cache-status': 'wp-node; fwd=bypass' },
  });
}

export function isFromWpNode({ headers }: Pick<HttpResponse, 'headers'>): boolean {
  return /(^|,)\s*wp-node;/.test(headers['cache-status'] ?? '');
}
