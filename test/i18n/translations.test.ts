import { join } from 'node:path';
import { mo, po } from 'gettext-parser';
import { describe, expect, test } from 'vitest';
import { sprintf } from '../../src/i18n/sprintf.ts';
import { Translations } from '../../src/i18n/translations.ts';
import { writeFolder } from '../support/theme.ts';

const header = (rule = 'n != 1', charset = 'UTF-8') =>
  `msgid ""\nmsgstr ""\n"Content-Type: text/plain; charset=${charset}\\n"\n"Plural-Forms: nplurals=2; plural=${rule};\\n"\n`;
const entry = (text, translation) => `\nmsgid "${text}"\nmsgstr "${translation}"\n`;
const ENTRIES = `${entry('Close', 'Schließen')}${entry('Empty', '')}
msgctxt "distance"
msgid "Close"
msgstr ""
"Na"
"h"

#, php-format, fuzzy
msgid "Guess"
msgstr "Geraten"

#~ msgid "Gone"
#~ msgstr "Weg"

msgid "%d post"
msgid_plural "%d posts"
msgstr[0] "%d Beitrag"
msgstr[1] "%d Beiträge"
`;
const GERMAN = header() + ENTRIES;
const COMPILED = mo.compile(po.parse(GERMAN));

const translator = (files, locale = 'de_DE') => new Translations(writeFolder(files)).for(locale);

describe('translations', () => {
  test.each([
    ['a .po', 'de_DE.po', GERMAN],
    ['a .mo with a domain', 'my-theme-de_DE.mo', COMPILED],
    ['a byte-order mark and CRLF', 'de_DE.po', `\uFEFF${GERMAN.replaceAll('\n', '\r\n')}`],
    ['CR alone', 'de_DE.po', GERMAN.replaceAll('\n', '\r')],
    ['UTF-16', 'de_DE.po', Buffer.from(`\uFEFF${GERMAN}`, 'utf16le')],
    ['a declared charset', 'de_DE.po', Buffer.from(header('n != 1', 'ISO-8859-1') + ENTRIES, 'latin1')],
    ['no header', 'de.po', ENTRIES],
  ])('reads %s', (_, name, contents) => {
    const german = translator({ [name]: contents });
    expect([german.find('Close'), german.find('Close', 'distance')]).toEqual(['Schließen', 'Nah']);
    expect([1, 0].map((count) => german.plural('%d post', '%d posts', count))).toEqual(['%d Beitrag', '%d Beiträge']);
  });

  test("reads WordPress's .json", () => {
    const messages = { '': { 'plural-forms': 'nplurals=2; plural=n > 1;' }, day: ['jour', 'jours'] };
    const files = { [`sage-fr_FR-${'a'.repeat(32)}.json`]: JSON.stringify({ locale_data: { messages } }) };
    expect([0, 2].map((count) => translator(files, 'fr_FR').plural('day', 'days', count))).toEqual(['jour', 'jours']);
  });

  test.each(['Guess', 'Empty', 'Gone', '', 'constructor'])('has no translation of %j', (text) => {
    expect(translator({ 'de_DE.po': GERMAN, 'de_DE.mo': COMPILED }).find(text)).toBeUndefined();
  });

  test('falls back to wider locales, phrase by phrase', () => {
    const translations = new Translations(
      writeFolder({
        'de_DE_formal.po': entry('you', 'Sie'),
        'de_DE.po': entry('you', 'du') + entry('January', 'Januar'),
        'de.po': entry('yes', 'ja'),
      }),
    );
    const phrases = (locale) => ['you', 'January', 'yes'].map((text) => translations.for(locale).find(text));
    expect(phrases('de_DE_formal')).toEqual(['Sie', 'Januar', 'ja']);
    expect(phrases('de-DE')).toEqual(['du', 'Januar', 'ja']);
    expect(phrases('de_AT')).toEqual([undefined, undefined, 'ja']);
    expect(translations.for('de_DE')).toBe(translations.for('de_DE'));
  });

  test('without a folder, plurals are English', () => {
    const none = new Translations(join(writeFolder(), 'lang')).for('de_DE');
    expect([0, 1, 2].map((count) => none.plural('day', 'days', count))).toEqual(['days', 'day', 'days']);
  });

  test.each([
    ['0', '0000000'],
    ['(n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2)', '2012220'],
    ['(n == 1) ? 0 : ((n == 2) ? 1 : ((n < 7) ? 2 : ((n < 11) ? 3 : 4)))', '2012344'],
    ['!(n - 2 * 3 + 1) + n / 10', '0001012'],
  ])('follows the rule %s', (rule, expected) => {
    const forms = [0, 1, 2, 3, 4].map((form) => `msgstr[${form}] "${form}"\n`).join('');
    const { plural } = translator({ 'de.po': `${header(rule)}\nmsgid "a"\nmsgid_plural "b"\n${forms}` });
    expect([0, 1, 2, 5, 8, 11, 21].map((count) => plural('a', 'b', count)).join('')).toBe(expected);
  });

  test.each([
    ['de.po', entry('a', 'say "b"'), 'line 3'],
    ['de.po', 'msgid "a"\nmsgstr "b\n\nmsgid "c"\nmsgstr "d"', 'within string'],
    ['de.po', header('process.exit()'), 'Plural-Forms'],
    ['de.po', Buffer.from(GERMAN, 'latin1'), 'Save it as UTF-8'],
    ['de.po', '', 'empty'],
    ['de.mo', GERMAN, 'not a compiled'],
    ['de.mo', COMPILED.subarray(0, -4), 'cut short'],
    ['de.json', '{"a":"b"}', 'Jed'],
  ])('a broken %s gives one line that names it (%#)', (name, contents, reason) => {
    expect(() => translator({ [name]: contents })).toThrow(new RegExp(`^\\S+/${name}.*${reason}.*$`));
  });
});

describe('sprintf', () => {
  test.each([
    ['%2$s %1$s %s', ['a', 'b'], 'b a a'],
    ['%d%% of %s', ['12.9 kg', '$&'], '12% of $&'],
    ["%05d|%-5d|%'*6s|%-'.4s|%3s", [-42, 7, 'ab', 'ab', 'é'], '-0042|7    |****ab|ab..|  é'],
    ['%.2f %f %+.1f %06.2f %.0f', [1.005, 1.5, 2, 1.23456, 2.5], '1.01 1.500000 +2.0 001.23 3'],
    ['%.3s', ['abcdef'], 'abc'],
    ['%b %o %x %X %c %u', [5, 8, 255, 255, 65, -1], '101 10 ff FF A 18446744073709551615'],
    ['%.2e %g %G', [12345.678, 0.5, 1e-10], '1.23e+4 0.5 1.0E-10'],
    ['%s|%s|%s|%d', [true, false, null, 'x'], '1|||0'],
    ['100%', [], '100%'],
  ])('%s', (format, args, expected) => {
    expect(sprintf(format, ...args)).toBe(expected);
  });

  test('names an argument that is missing', () => {
    expect(() => sprintf('%s of %s', 1)).toThrow('no argument 2');
  });
});
