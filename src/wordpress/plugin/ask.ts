import { WordPressError } from '../errors.ts';
import type { Client } from '../rest/client.ts';

/** The way of talking that this release knows. The plugin says which ones it does. */
export const PROTOCOL = 1;

export interface Protocols {
  protocol: number;
  oldestProtocol: number;
}

export function speaksWith({ protocol, oldestProtocol }: Protocols): boolean {
  return oldestProtocol <= PROTOCOL && PROTOCOL <= protocol;
}

/** Servers refuse longer addresses. */
const LONGEST_IN_URL = 3000;

/** Puts a question to one of the plugin's routes. */
export async function ask<T>(client: Client, route: string, question: object = {}): Promise<T> {
  const q = Buffer.from(JSON.stringify(question)).toString('base64url');
  const isPost = route === 'theme' || (route !== 'query' && q.length > LONGEST_IN_URL);
  const path = `/wp-node/v1/${route}`;
  return (await (isPost ? client.post<T>(path, { q }) : client.get<T>(path, { q }))).data;
}

/** Whether the plugin has been switched off, or no longer has our secret. */
export function isPluginGone(error: unknown): boolean {
  return (
    error instanceof WordPressError && error.outage && ['rest_no_route', 'wp_node_bad_secret'].includes(error.code)
  );
}
