import { hash } from 'node:crypto';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import type { Encoding } from '../../assets/index.ts';

/** The result of rendering a URL. `headers` are the ones that WordPress sent. */
export type RenderResult = { isCanonical: boolean } & (
  | { status: number; body: string | Uint8Array; headers?: Record<string, string> }
  | { status: number; location: string; headers?: Record<string, string> }
);

/** A response as the cache holds it, ready to send in each encoding. */
export interface StoredPage {
  status: number;
  location?: string;
  headers?: Record<string, string>;
  /** A weak ETag, so that it is valid for every encoding. */
  etag?: string;
  bodies: Partial<Record<Encoding, Uint8Array>>;
}

const MIN_BYTES_TO_COMPRESS = 512;

const COMPRESSORS: Record<Encoding, (bytes: Uint8Array) => Promise<Uint8Array>> = {
  // Beyond quality 5, Brotli takes many times as long for a few percent.
  br: (bytes) =>
    promisify(brotliCompress)(bytes, {
      params: {
        [constants.BROTLI_PARAM_QUALITY]: 5,
        [constants.BROTLI_PARAM_SIZE_HINT]: bytes.length,
        // The default window of 4 MB is far more than a page needs, and each thread keeps the memory that it allocated.
        [constants.BROTLI_PARAM_LGWIN]: Math.min(Math.max(Math.ceil(Math.log2(bytes.length)), 10), 22),
      },
    }),
  gzip: (bytes) => promisify(gzip)(bytes),
  identity: async (bytes) => bytes,
};

export async function toStoredPage(rendered: RenderResult, encodings: Encoding[]): Promise<StoredPage> {
  if ('location' in rendered)
    return { status: rendered.status, location: rendered.location, headers: rendered.headers, bodies: {} };
  const identity = typeof rendered.body === 'string' ? new TextEncoder().encode(rendered.body) : rendered.body;
  const compressions =
    identity.length < MIN_BYTES_TO_COMPRESS ? [] : encodings.filter((encoding) => encoding !== 'identity');
  // Copied, since zlib's result may be a slice of a far larger buffer, which the cache would then keep.
  const compressed = await Promise.all(
    compressions.map(async (name) => [name, new Uint8Array(await COMPRESSORS[name](identity))]),
  );
  const etag = `W/"${hash('sha1', identity, 'base64url')}"`;
  return {
    status: rendered.status,
    headers: rendered.headers,
    etag,
    bodies: { identity, ...Object.fromEntries(compressed) },
  };
}
