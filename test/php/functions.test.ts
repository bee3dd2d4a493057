import { expect, it } from 'vitest';
import { phpFunctions } from '../../src/php/index.ts';
import { useWordPress } from '../support/wordpress.ts';

const wordpress = useWordPress();

const VALUES = [null, true, false, 0, 1, 1.5, '', '0', '1', '1.0', 'a', ' 1', '12px', [], [0]];
const TEXTS = ['', ' two  words\n', "it's <b>A&B</b>", 'a-b_c/d.e~*'];
const LISTS = [[], [3, 1, '3', 2], { a: 1, b: 0 }];
const each = (names, values) => names.split(' ').flatMap((name) => values.map((value) => [name, value]));

const CALLS = [
  ...each('boolval is_null is_bool is_int is_string is_numeric is_array', VALUES),
  ...each('strval intval floatval', VALUES.slice(0, -2)),
  ...each('strlen strtolower strtoupper ucfirst lcfirst ucwords trim ltrim rtrim nl2br strip_tags', TEXTS),
  ...each('urlencode rawurlencode urldecode basename json_encode html_entity_decode', TEXTS),
  ...each('count sizeof array_keys array_values array_sum array_reverse', LISTS),
  ...each('abs ceil floor round number_format', [0, -2.5, 2.5, 1234567.891]),
  ['round', 1.005, 2],
  ['round', 1250, -2],
  ['number_format', -1234.567, 2, ',', '.'],
  ['min', [3, 1, 2]],
  ['max', 1, 7, 3],
  ['max', '2024-01-02', '2023-05-05'],
  ['min', '10', '9'],
  ['strval', 0.1 + 0.2],
  ...each('strtotime', ['03.04.2024', '03-04-2024', '03/04/2024']),
  ['trim', '/a/b/', '/'],
  ['substr', 'abcdef', -3, 2],
  ['substr', 'abcdef', 1, -2],
  ['strpos', 'abc', 'c'],
  ['strpos', 'abc', 'x'],
  ['str_word_count', 'one, two three'],
  ['str_repeat', 'ab', 3],
  ...[0, 1, 2].map((side) => ['str_pad', 7, 6, 'ab', side]),
  ['str_pad', 'abc', 2],
  ['substr_count', 'aaa b aa', 'aa'],
  ...each('md5', TEXTS),
  ['str_contains', 'abc', ''],
  ['str_starts_with', 'abc', 'b'],
  ['str_ends_with', 'abc', 'bc'],
  ['str_replace', ['a', 'b'], ['b', '$&'], 'abc'],
  ['explode', ',', 'a,b,c', 2],
  ['explode', ',', 'a,b,c', -1],
  ['implode', ', ', [1, true, null, 'a']],
  ['vsprintf', '%2$s has %1$05.1f%%', [7, '<b>']],
  ['http_build_query', { a: [1, 2], b: { c: 'x y' }, d: false, e: null }],
  ['json_decode', '[1,"a"]'],
  ['json_decode', '{'],
  ['preg_match', '#^/a/(\\d+)$#i', '/A/12'],
  ['preg_replace', '/(\\w)(\\d)/', '$2\\1', 'a1 b2'],
  ['preg_split', '/[\\s,]+/', 'a, b c'],
  ['in_array', '1', [1]],
  ['in_array', '1', [1], true],
  ['array_search', 0, { a: 1, b: 0 }],
  ['array_key_exists', 'a', { a: null }],
  ['array_merge', [1], [2]],
  ['array_merge', { a: 1, b: 1 }, { a: 2 }],
  ['array_slice', [1, 2, 3, 4], 1, -1],
  ['array_unique', [1, 2, '1']],
  ['array_column', [{ a: 1 }, { b: 2 }, { a: 3 }], 'a'],
  ['array_chunk', [1, 2, 3], 2],
  ['date', 'D, j M Y H:i', 86_400 * 365],
  ...each('strtotime', [
    '2024-02-29',
    '20240229',
    '2024-02-29 13:05:00',
    '2024-02-29T13:05:00+02:00',
    'May 4, 2021',
    'never',
  ]),
  ['strtotime', '-2 weeks', 10_000_000],
];

const inPhp = (data, code) =>
  wordpress.php(
    `$data = json_decode(base64_decode('${Buffer.from(JSON.stringify(data)).toString('base64')}'), true); ${code}`,
  );

it('give what PHP gives', async () => {
  const expected = await inPhp(CALLS, 'return array_map(fn ($call) => $call[0](...array_slice($call, 1)), $data);');
  const label = (results) => results.map((result, at) => `${JSON.stringify(CALLS[at])} ${JSON.stringify(result)}`);
  expect(label(CALLS.map(([name, ...args]) => phpFunctions[name](...args)))).toEqual(label(expected));
});

it('cast to an array as PHP does', async () => {
  const values = [...VALUES, ...LISTS];
  const expected = await inPhp(values, 'return array_map(fn ($value) => (array) $value, $data);');
  expect(values.map(phpFunctions.to_array)).toEqual(expected);
});

it('compare as PHP does', async () => {
  const pairs = VALUES.flatMap((one) => VALUES.map((other) => [one, other]));
  const expected = await inPhp(
    pairs,
    'return array_map(fn ($pair) => [$pair[0] == $pair[1], $pair[0] === $pair[1]], $data);',
  );
  const differing = pairs.filter(
    (pair, at) => `${[phpFunctions.equals(...pair), phpFunctions.identical(...pair)]}` !== `${expected[at]}`,
  );
  expect(differing).toEqual([]);
});

it('order scalars as PHP does', async () => {
  const scalars = [...VALUES.slice(0, -2), '10', '9'];
  const pairs = scalars.flatMap((one) => scalars.map((other) => [one, other]));
  const expected = await inPhp(pairs, 'return array_map(fn ($pair) => $pair[0] <=> $pair[1], $data);');
  expect(pairs.filter((pair, at) => phpFunctions.compare(...pair) !== expected[at])).toEqual([]);
});

it('refuse what they would get wrong', () => {
  expect(() => phpFunctions.preg_match('/\\Aa/', 'a')).toThrow('only PHP knows');
  expect(() => phpFunctions.strtotime('next friday')).toThrow('cannot read');
  expect(() => phpFunctions.strtotime('2024-03-01 +1 day')).toThrow('cannot read');
});
