import type { z } from 'zod';
import { type Client, PROTOCOL, WordPressError } from '../../rest/index.ts';

interface Protocols {
  protocol: number;
  oldestProtocol: number;
}

export function speaksWith({ protocol, oldestProtocol }: Protocols): boolean {
  return oldestProtocol <= PROTOCOL && PROTOCOL <= protocol;
}

/** Servers refuse longer URLs. */
export const LONGEST_IN_URL = 3000;

/** Puts a question to one of the plugin's routes. */
export async function ask<T>(client: Client, route: string, schema: z.ZodType<T>, question: object = {}): Promise<T> {
  const q = encodeQuestion(question);
  const isPost = route === 'theme' || q.length > LONGEST_IN_URL;
  const path = `/wp-node/v1/${route}`;
  return validate(path, schema, (await (isPost ? client.post(path, { q }) : client.get(path, { q }))).data);
}

export function encodeQuestion(question: object): string {
  return Buffer.from(JSON.stringify(question)).toString('base64url');
}

/** An answer that is not understood counts as an outage, so that nothing is shown on its word. */
export function validate<T>(route: string, schema: z.ZodType<T>, data: unknown): T {
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new WordPressError(
    `The plugin's answer to ${route} is not understood (at "${issue?.path.join('.')}": ${issue?.message}). Use the same release of the plugin and of wp-node, and look for another plugin that changes REST responses.`,
    { code: 'bad_answer' },
  );
}

/** Whether the plugin has been switched off, or no longer has our secret. */
export function isPluginGone(error: unknown): boolean {
  return (
    error instanceof WordPressError && error.outage && ['rest_no_route', 'wp_node_bad_secret'].includes(error.code)
  );
}
