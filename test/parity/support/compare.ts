import type { Demo } from '../../../demo/index.ts';
import { mainQueryCalls } from '../calls/main-query.ts';
import { agree, comparable } from './answers.ts';
import { type Call, describeCall, toHeaders } from './call.ts';
import { PHP_THEME } from './site.ts';

/** A wp-node that serves `NODE_THEME`. */
export interface Frontend {
  get(path: string, headers: Record<string, string>): Promise<{ status: number; headers: Headers; text: string }>;
}

/** A path below the home, perhaps with the tags that only the plugin can answer there, or that are meant to differ. */
export type Url = string | { path: string; needsPlugin?: string[]; except?: string[] };

export interface Comparison {
  urls: Url[];
  /** Made once on each page. By default, those that describe the main query. */
  calls?: Call[];
  /** Made for each post of the main loop. */
  loop?: Call[];
  /** Whether to make the calls that stock REST cannot answer. */
  plugin?: boolean;
  /** The frontend's, if it has one. */
  publicUrl?: string;
}

export interface Difference {
  url: string;
  about: string;
  php: unknown;
  node: unknown;
}

/** One thing that a side has said about a URL. */
interface Fact {
  about: string;
  value: unknown;
  call?: Call;
}

type Questions = { calls: Call[]; loop: Call[] };

/** Asks WordPress's own front end and wp-node the same questions, and lists the answers that differ. */
export async function compareSite(wordpress: Demo, frontend: Frontend, comparison: Comparison): Promise<Difference[]> {
  const { urls, calls = mainQueryCalls, loop = [], plugin = false, publicUrl = '' } = comparison;
  const canAnswer = (call: Call) => plugin || !call.needsPlugin;
  const questions = { calls: calls.filter(canAnswer), loop: loop.filter(canAnswer) };
  await wordpress.writeFile(`${PHP_THEME}/calls.json`, JSON.stringify(questions));
  const headers = toHeaders(questions.calls, questions.loop);

  const differences: Difference[] = [];
  for (const entry of urls) {
    const { path: url, needsPlugin = [], except = [] } = typeof entry === 'string' ? { path: entry } : entry;
    const skipped = plugin ? except : [...except, ...needsPlugin];
    const [php, node] = await Promise.all([askPhp(wordpress, url, publicUrl), frontend.get(url, headers)]);
    const [expected, actual] = [php, node].map(({ status, headers, text }) =>
      factsOf(status, headers, text, questions),
    );

    for (const [at, { about, value, call }] of expected.entries()) {
      if ((call && skipped.includes(call.tag)) || agree(value, actual[at].value)) continue;
      differences.push({ url, about, php: value, node: actual[at].value });
      // After a wrong status or loop, every answer would differ too.
      if (!call) break;
    }
  }
  return differences;
}

/** WordPress's response, with its links to pages moved to the frontend. Links to its files and scripts stay. */
async function askPhp(wordpress: Demo, url: string, publicUrl: string) {
  const home = new RegExp(`${wordpress.url.replaceAll('.', '\\.')}(?!/wp-)(/?)`, 'g');
  const move = (text: string) => text.replace(home, (_, slash) => publicUrl + slash || '/');
  const response = await fetch(wordpress.url + url, { redirect: 'manual' });
  const location = response.headers.get('location');
  return {
    status: response.status,
    headers: new Headers(location ? { location: move(location) } : {}),
    text: move((await response.text()).replaceAll('\\/', '/')),
  };
}

function factsOf(status: number, headers: Headers, text: string, questions: Questions): Fact[] {
  const response = { about: 'response', value: `${status} ${headers.get('location') ?? ''}`.trim() };
  if (status !== 200 && status !== 404) return [response];

  const { found, pages, answers, loop } = JSON.parse(text);
  const answered = (calls: Call[], values: unknown[], where = '') =>
    calls.map((call, at) => ({ about: describeCall(call) + where, value: comparable(call, values[at]), call }));
  return [
    response,
    // On a 404, PHP counts the draft or private post that it has withheld.
    { about: 'loop', value: { ids: loop.map(({ id }) => id), found: status === 200 && found, pages } },
    ...answered(questions.calls, answers),
    ...loop.flatMap(({ id, answers }) => answered(questions.loop, answers, ` for post ${id}`)),
  ];
}
