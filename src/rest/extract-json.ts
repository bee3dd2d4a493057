/** JSON, and whatever PHP printed around it. */
export interface ExtractedJson {
  data: unknown;
  before: string;
  after: string;
}

const HTML_DOCUMENT = /<!doctype|<html[\s>]/i;
/** The start of a record or a list of records. Prose and PHP's messages never start this way. */
const RECORDS_START = /^\[?\s*\{\s*"/;
const OPENS_LINE = /(^|[\n>\uFEFF])[ \t]*$/;
const CLOSES_LINE = /^([ \t]*(\r?\n|$)|\s*(<|\uFEFF))/;
const MAX_CANDIDATES = 2000;
/** Each bracket that opens no JSON may cause a scan to the end of the text. This limits the total scanning. */
const MAX_PASSES = 20;
/** A text shorter than this may be scanned more often, because that is cheap. */
const SHORT_TEXT = 10_000;

/**
 * Finds WordPress's JSON among byte-order marks, PHP notices and comments. It finds nothing in an HTML page or in a
 * truncated response, where a stray `[]` would be mistaken for "no such post".
 */
export function extractJson(text: string): ExtractedJson | undefined {
  const start = text.length - text.trimStart().length;
  const last = text.trimEnd().length;
  const whole = parseBetween(text, start, last);
  if (whole) return whole;

  const page = text.search(HTML_DOCUMENT);
  const openings = /[[{](?=\s*["[\]{}\d])/g;
  let best: ExtractedJson | undefined;
  let scanBudget = MAX_PASSES * Math.max(text.length, SHORT_TEXT);
  for (let tries = 0; tries < MAX_CANDIDATES && scanBudget > 0; tries += 1) {
    const at = openings.exec(text)?.index;
    if (at === undefined || (page >= 0 && at > page)) return best;
    const { end, isClosed } = scanValue(text, at);
    scanBudget -= end - at;
    const found = isClosed ? parseBetween(text, at, end) : undefined;
    const hasRecords = RECORDS_START.test(text.slice(at, at + 40));
    if (!found && hasRecords) return best;
    if (!found) continue;
    openings.lastIndex = end;
    if (!isStandalone(found, hasRecords)) continue;
    if (end === last) return found;
    if (!best || noiseLength(found) < noiseLength(best)) best = found;
  }
  return undefined;
}

function isStandalone({ before, after }: ExtractedJson, hasRecords: boolean): boolean {
  if (/^\s*<\//.test(after)) return false;
  const [opens, closes] = [OPENS_LINE.test(before.slice(-40)), CLOSES_LINE.test(after)];
  return hasRecords ? opens || closes : opens && closes;
}

function noiseLength({ before, after }: ExtractedJson): number {
  return before.length + after.length;
}

function parseBetween(text: string, start: number, end: number): ExtractedJson | undefined {
  try {
    return { data: JSON.parse(text.slice(start, end)), before: text.slice(0, start), after: text.slice(end) };
  } catch {
    return undefined;
  }
}

/** Finds where the bracket at `start` is closed, or where the scan gave up. */
function scanValue(text: string, start: number): { end: number; isClosed: boolean } {
  let depth = 0;
  let inString = false;
  for (let at = start; at < text.length; at += 1) {
    const character = text[at];
    if (inString && character === '\\') at += 1;
    else if (character === '"') inString = !inString;
    else if (inString) continue;
    else if (character === '[' || character === '{') depth += 1;
    else if (character === ']' || character === '}') depth -= 1;
    // Outside a string, JSON has none of these. Giving up here keeps an unclosed bracket cheap.
    else if (character === '<' || character === '(') return { end: at, isClosed: false };
    if (depth === 0) return { end: at + 1, isClosed: true };
  }
  return { end: text.length, isClosed: false };
}
