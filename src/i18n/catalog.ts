import { readFileSync } from 'node:fs';
import { type GetTextTranslations, mo, po } from 'gettext-parser';
import { z } from 'zod';
import { readText } from '../support/index.ts';
import { type PluralRule, parsePluralForms } from './plural-forms.ts';

/** One file's translations. */
export interface Catalog {
  /** Each phrase's forms, by `messageKey()`. */
  messages: Map<string, string[]>;
  rule: PluralRule;
}

const jedSchema = z.object({ locale_data: z.record(z.string(), z.record(z.string(), z.unknown())) });
const jedHeaders = z.record(z.string(), z.string()).catch({});

/** The key of a message: its context and text, joined as gettext and Jed join them. */
export function messageKey(text: string, context?: string): string {
  return context ? `${context}\u0004${text}` : text;
}

export function readCatalog(file: string): Catalog {
  try {
    if (file.endsWith('.json')) return fromJed(JSON.parse(readText(file)));
    return fromGettext(file.endsWith('.po') ? readPo(file) : readMo(file));
  } catch (cause) {
    if (!(cause instanceof Error) || cause.name === 'EncodingError') throw cause;
    const reason = cause.message.replace(/\s+/g, ' ').replace(/\.$/, '');
    throw new Error(`${file} does not load: ${reason}. Mend the file, or remove it.`, { cause });
  }
}

function readPo(file: string): GetTextTranslations {
  const text = decodePo(file).replace(/\r\n?/g, '\n');
  if (text.trim() === '') throw new Error('it is empty');
  try {
    return po.parse(text, { validation: true });
  } catch (error) {
    // Only a syntax error (it has a line number) is fatal. WordPress also allows duplicates and missing plurals.
    if (error instanceof Error && 'lineNumber' in error) throw error;
    return po.parse(text);
  }
}

/** Editors save a file as UTF-8 or UTF-16 whatever its header says, so the header's charset is the last resort. */
function decodePo(file: string): string {
  try {
    return readText(file);
  } catch (error) {
    const bytes = readFileSync(file);
    const charset = /Content-Type:.*charset=([\w-]+)/i.exec(bytes.toString('latin1'))?.[1];
    if (!charset || /^(utf|charset|(us-)?ascii)/i.test(charset)) throw error;
    return new TextDecoder(charset, { fatal: true }).decode(bytes);
  }
}

function readMo(file: string): GetTextTranslations {
  const bytes = readFileSync(file);
  if (!isCompleteMo(bytes)) throw new Error('it is not a compiled gettext file, or it is cut short');
  return mo.parse(bytes, 'utf-8');
}

/** Checks for truncation, because the parser would accept a truncated file and return half a message. */
function isCompleteMo(bytes: Buffer): boolean {
  const word = (at: number) => {
    if (at + 4 > bytes.length) return Number.NaN;
    return bytes[0] === 0xde ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
  };
  const [magic, count, table] = [word(0), word(8), word(16)];
  const last = table + (count - 1) * 8;
  return magic === 0x950412de && (count === 0 || word(last) + word(last + 4) <= bytes.length);
}

function fromGettext({ headers, translations }: GetTextTranslations): Catalog {
  const entries = Object.values(translations)
    .flatMap((inContext) => Object.values(inContext))
    .filter(({ msgid, comments }) => msgid !== '' && !/\bfuzzy\b/.test(comments?.flag ?? ''));
  return {
    messages: new Map(entries.map(({ msgid, msgctxt, msgstr }) => [messageKey(msgid, msgctxt), msgstr])),
    rule: pluralRuleOf(headers),
  };
}

/** Reads the Jed format, which `wp i18n make-json` writes. */
function fromJed(json: unknown): Catalog {
  const parsed = jedSchema.safeParse(json);
  if (!parsed.success) throw new Error('it is not in the Jed format that WordPress uses');
  const { '': headers, ...phrases } = Object.values(parsed.data.locale_data)[0] ?? {};
  return {
    messages: new Map(
      Object.entries(phrases).map(([key, forms]) => [key, [forms].flat().map((form) => `${form ?? ''}`)]),
    ),
    rule: pluralRuleOf(jedHeaders.parse(headers)),
  };
}

function pluralRuleOf(headers: Record<string, string> = {}): PluralRule {
  return parsePluralForms(Object.entries(headers).find(([name]) => /^plural[-_]forms$/i.test(name))?.[1]);
}
