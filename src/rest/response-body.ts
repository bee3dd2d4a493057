import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { brotliDecompress, unzip } from 'node:zlib';
import { MAX_RESPONSE_BYTES } from './network-errors.ts';
import type { HttpResponse } from './transport.ts';

export const ACCEPT_ENCODING = 'gzip, br';

const DECODERS = new Map([
  ['gzip', promisify(unzip)],
  ['x-gzip', promisify(unzip)],
  ['deflate', promisify(unzip)],
  ['br', promisify(brotliDecompress)],
]);

export async function readBody(body: Readable): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_RESPONSE_BYTES) throw Object.assign(new RangeError('Too large.'), { code: 'ERR_BUFFER_TOO_LARGE' });
  }
  return Buffer.concat(chunks);
}

/** Decompresses a response, whether or not that was asked for. An unknown encoding keeps its header. */
export async function decompress(response: HttpResponse): Promise<HttpResponse> {
  const { 'content-encoding': encodings, 'content-length': _, ...headers } = response.headers;
  if (!encodings) return response;
  let { body } = response;
  for (const name of encodings
    .toLowerCase()
    .split(/\s*,\s*/)
    .reverse()) {
    if (body.length === 0 || name === 'identity' || name === 'none') continue;
    const decode = DECODERS.get(name);
    if (!decode) return response;
    body = await decode(body, { maxOutputLength: MAX_RESPONSE_BYTES });
  }
  return { status: response.status, headers, body };
}
