import type { z } from 'zod';
import { PROTOCOL, type RestClient, WordPressError } from '../../rest/index.ts';

interface Protocols {
  protocol: number;
  oldestProtocol: number;
}

export function isProtocolCompatible({ protocol, oldestProtocol }: Protocols): boolean {
  return oldestProtocol <= PROTOCOL && PROTOCOL <= protocol;
}

/** Web servers reject long URLs, so longer params go in a POST body. */
export const MAX_PARAMS_LENGTH_IN_URL = 3000;

/** Calls one of the plugin's REST routes and validates the response. */
export async function callPluginRoute<T>(
  client: RestClient,
  route: string,
  schema: z.ZodType<T>,
  params: object = {},
): Promise<T> {
  const q = encodeParams(params);
  const isPost = route === 'theme' || q.length > MAX_PARAMS_LENGTH_IN_URL;
  const path = `/wp-node/v1/${route}`;
  return validateResponse(path, schema, (await (isPost ? client.post(path, { q }) : client.get(path, { q }))).data);
}

export function encodeParams(params: object): string {
  return Buffer.from(JSON.stringify(params)).toString('base64url');
}

/** An invalid response counts as an outage, so that no page is rendered from it. */
export function validateResponse<T>(route: string, schema: z.ZodType<T>, data: unknown): T {
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new WordPressError(
    `The plugin's answer to ${route} is not understood (at "${issue?.path.join('.')}": ${issue?.message}). Use the same release of the plugin and of wp-node, and look for another plugin that changes REST responses.`,
    { code: 'bad_answer' },
  );
}

/** Whether the plugin has been deactivated, or no longer has this server's secret. */
export function isPluginGone(error: unknown): boolean {
  return (
    error instanceof WordPressError && error.outage && ['rest_no_route', 'wp_node_bad_secret'].includes(error.code)
  );
}
