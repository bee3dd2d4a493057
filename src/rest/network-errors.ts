import { hasProxy } from './create-agent.ts';
import { WordPressError } from './errors.ts';

export const MAX_RESPONSE_BYTES = 32 * 1024 * 1024;

/** A visitor's request has certainly not reached WordPress. */
export class NotSentError extends Error {
  constructor(cause: Error) {
    super(cause.message, { cause });
  }
}

/** Rethrows the failure of a step that comes before a visitor's request. */
export function rethrowAsNotSent(error: Error): never {
  throw new NotSentError(error);
}

/** Whether a request failed before any of it was sent. After a timeout or a lost connection, it may have arrived. */
export function failedToConnect({ code, cause }: WordPressError): boolean {
  return (
    ['busy', 'throttled', 'bad_certificate', 'no_https'].includes(code) ||
    /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(?:HOST|NET)UNREACH|UND_ERR_CONNECT_TIMEOUT)$/.test(
      (cause as NodeJS.ErrnoException | undefined)?.code ?? '',
    )
  );
}

export function toNetworkError(
  cause: NodeJS.ErrnoException,
  origin: string,
  { timeout, timeoutSetting = 'WP_NODE_TIMEOUT' }: { timeout: number; timeoutSetting?: string },
): WordPressError {
  const reason = String(cause.code ?? cause.message);
  if (cause.name === 'TimeoutError') {
    const message = `${origin} did not answer within ${timeout / 1000} s. If it is only slow, raise ${timeoutSetting}.`;
    return new WordPressError(message, { code: 'timeout', cause });
  }
  if (reason === 'ERR_TLS_CERT_ALTNAME_INVALID') {
    const message = `The certificate of ${origin} is for another name (${reason}). Set WP_URL to that name, or have the certificate cover this one.`;
    return new WordPressError(message, { code: 'bad_certificate', cause });
  }
  if (/^ERR_SSL_(WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG)$/.test(reason)) {
    const message = `${origin} does not speak https (${reason}). Begin WP_URL with http://, or give the host a certificate.`;
    return new WordPressError(message, { code: 'no_https', cause });
  }
  if (/CERT|SELF_SIGNED|UNABLE_TO_VERIFY/.test(reason)) {
    const message = `The certificate of ${origin} is not trusted (${reason}). Renew it, or name its authority in NODE_EXTRA_CA_CERTS.`;
    return new WordPressError(message, { code: 'bad_certificate', cause });
  }
  if (reason === 'ERR_BUFFER_TOO_LARGE') {
    const message = `${origin} sent more than ${MAX_RESPONSE_BYTES / 2 ** 20} MB in one response. Ask for fewer posts at a time.`;
    return new WordPressError(message, { code: 'too_large', cause });
  }
  if (/^(?:Z_|ERR__)/.test(reason)) {
    const message = `${origin} sent a damaged compressed response (${reason}). Look for PHP that prints text early, or turn off compression in PHP.`;
    return new WordPressError(message, { code: 'bad_encoding', cause });
  }
  const proxyAdvice = hasProxy() ? ` Check the proxy too (${cause.message}), or list this host in NO_PROXY.` : '';
  const message = `Cannot reach ${origin} (${reason}). Check the address, and that WordPress is running.${proxyAdvice}`;
  return new WordPressError(message, { code: 'unreachable', cause });
}
