import { createReadStream } from 'node:fs';
import { COMPRESSIBLE_CONTENT_TYPE_REGEX } from 'hono/utils/compress';
import { getMimeType, mimes } from 'hono/utils/mime';
import { matchesEtag, preferredEncoding } from './negotiation.ts';
import type { PublicFile } from './public-folder.ts';

const TYPES = {
  ...mimes,
  m4a: 'audio/mp4',
  mov: 'video/quicktime',
  vtt: 'text/vtt; charset=utf-8',
  wav: 'audio/wav',
  xsl: 'application/xslt+xml',
};
/** Below this, compression gains nothing. */
const MIN_COMPRESS_BYTES = 256;
/** A larger file is only streamed: it is not compressed, and not hashed for its ETag. */
const MAX_BUFFERED_BYTES = 8 * 1024 * 1024;

export async function serveFile(
  request: Request,
  name: string,
  file: PublicFile,
  isImmutable: boolean,
): Promise<Response> {
  const type = getMimeType(name, TYPES) ?? 'application/octet-stream';
  const isLarge = file.size > MAX_BUFFERED_BYTES;
  const isCompressible = !isLarge && file.size >= MIN_COMPRESS_BYTES && COMPRESSIBLE_CONTENT_TYPE_REGEX.test(type);
  // A range refers to the uncompressed bytes, so a range request is not compressed.
  const preferred = preferredEncoding(request.headers.get('accept-encoding') ?? '');
  const encoding = isCompressible && !request.headers.has('range') && preferred !== 'identity' ? preferred : undefined;
  const etag = `"${isLarge ? file.stamp : file.version}${encoding ? `-${encoding}` : ''}"`;

  const headers = new Headers({
    'cache-control': isImmutable ? 'public, max-age=31536000, immutable' : 'public, max-age=0, must-revalidate',
    etag,
  });
  if (isCompressible) headers.set('vary', 'Accept-Encoding');
  if (matchesEtag(request.headers.get('if-none-match'), etag)) return new Response(null, { status: 304, headers });

  const range = requestedRange(request, file.size, etag);
  if (range === 'unsatisfiable')
    return new Response(null, { status: 416, headers: { 'content-range': `bytes */${file.size}` } });

  headers.set('content-type', type);
  headers.set('x-content-type-options', 'nosniff');
  headers.set('accept-ranges', 'bytes');
  if (encoding) {
    const body = await file.compressed(encoding);
    headers.set('content-encoding', encoding);
    headers.set('content-length', String(body.length));
    return new Response(request.method === 'HEAD' ? null : body, { headers });
  }

  const { start, end } = range ?? { start: 0, end: file.size - 1 };
  if (range) headers.set('content-range', `bytes ${start}-${end}/${file.size}`);
  headers.set('content-length', String(end - start + 1));
  const body = request.method === 'HEAD' || file.size === 0 ? null : ReadableStream.from(read(file, start, end));
  return new Response(body, { status: range ? 206 : 200, headers });
}

/** A generator opens the file only when the body is read, so a response that is dropped leaks nothing. */
async function* read(file: PublicFile, start: number, end: number): AsyncGenerator<Uint8Array> {
  yield* createReadStream(file.path, { start, end });
}

/**
 * Undefined for a malformed range, several ranges, or a stale If-Range.
 * RFC 9110 allows sending the whole file then.
 */
function requestedRange({ headers }: Request, size: number, etag: string) {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(headers.get('range') ?? '') ?? [];
  if ((!first && !last) || (headers.get('if-range') ?? etag) !== etag) return undefined;
  const start = first ? Number(first) : Math.max(size - Number(last), 0);
  const end = first && last ? Math.min(Number(last), size - 1) : size - 1;
  return start > end ? 'unsatisfiable' : { start, end };
}
