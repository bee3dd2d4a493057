import { type Language, plainErrorPage } from '../error-pages.ts';
import { SECURITY_HEADERS } from '../security-headers.ts';

const REFUSALS = {
  closed: [404, 'Not found', 'This site does not answer at this address.'],
  too_many_requests: [429, 'Your form was not sent', 'You have sent too many requests. Please try again in a minute.'],
  not_sent: [
    503,
    'Your form was not sent',
    'The site cannot take it just now. Please go back and try again in a moment.',
  ],
  not_confirmed: [
    504,
    'Your form may not have been sent',
    'The site did not confirm it. Please check before you send it again.',
  ],
} as const;

/** A page for a person, or an error as WordPress's REST API gives it for a script. */
export function refusal(
  request: Request,
  code: keyof typeof REFUSALS,
  language: Language,
  retryAfter?: number,
): Response {
  const [status, title, advice] = REFUSALS[code];
  const wantsJson = /json/.test(`${request.headers.get('accept')}`) || request.headers.has('x-requested-with');
  const headers = {
    ...SECURITY_HEADERS,
    'cache-control': 'no-store',
    ...(retryAfter && { 'retry-after': String(retryAfter) }),
  };
  const message = [title, advice].map((phrase) => language.translate(phrase) ?? phrase).join('. ');
  if (wantsJson) return Response.json({ code, message, data: { status } }, { status, headers });
  return new Response(plainErrorPage(title, advice, language), {
    status,
    headers: { ...headers, 'content-type': 'text/html; charset=utf-8' },
  });
}
