import { hash } from 'node:crypto';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import type { Encoding } from '../../assets/index.ts';
import { type EncodedBody, HtmlWithPreencodedChunks } from '../../html/index.ts';
import { type Awaitable, allReady, memoizeByObject, whenReady } from '../../support/index.ts';

type Body = EncodedBody | string | Uint8Array;

/** The result of rendering a URL. `headers` are the ones that WordPress sent. */
export type RenderResult = { isCanonical: boolean } & (
  | { status: number; body: Body; headers?: Record<string, string> }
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

const COMPRESSORS: Record<Exclude<Encoding, 'identity'>, (bytes: Uint8Array) => Promise<Uint8Array>> = {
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
};

export function toStoredPage(rendered: RenderResult, encodings: Encoding[]): Awaitable<StoredPage> {
  const { status, headers } = rendered;
  if ('location' in rendered) return { status, location: rendered.location, headers, bodies: {} };
  const body = encodeBody(rendered.body);
  const { bytes, digest } = body;
  const wanted = bytes.length < MIN_BYTES_TO_COMPRESS ? [] : encodings.filter((name) => name !== 'identity');
  const page: StoredPage = { status, headers, etag: `W/"${digest}"`, bodies: { identity: bytes } };
  const compressing = wanted.map((name) =>
    whenReady(compress(body, name), (compressed) => {
      page.bodies[name] = compressed;
    }),
  );
  return whenReady(allReady(compressing), () => page);
}

/** A page that was rendered with the same HTML before has the same `body`, and is not compressed again. */
const compressedCopiesOf = memoizeByObject((_body: object): StoredPage['bodies'] => ({}));

function compress(body: { bytes: Uint8Array }, encoding: keyof typeof COMPRESSORS): Awaitable<Uint8Array> {
  const copies = compressedCopiesOf(body);
  return (
    copies[encoding] ??
    COMPRESSORS[encoding](body.bytes).then((result) => {
      // Copied, since zlib's result may be a slice of a far larger buffer, which the cache would then keep.
      copies[encoding] = new Uint8Array(result);
      return copies[encoding];
    })
  );
}

export function encodeBody(body: Body): { bytes: Uint8Array; digest: string } {
  if (body instanceof Uint8Array) return { bytes: body, digest: hash('sha1', body, 'base64url') };
  return typeof body === 'string' ? new HtmlWithPreencodedChunks(body).encode() : body;
}

export function bodyText(body: Body): string {
  return Buffer.from(encodeBody(body).bytes).toString();
}
