import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { importSage } from '../../src/import/import-sage.ts';
import { testTheme } from '../../src/testing.ts';
import { runCli } from '../support/cli.ts';
import { writeFolder } from '../support/theme.ts';

const POSTS = [
  { post_title: 'Ridge', post_date: '2024-02-01 09:00:00', fields: { rows: [{ label: 'a' }, { label: 'b' }] } },
  { post_title: 'Tarn', post_date: '2024-01-01 09:00:00' },
];
const view = (name) => `resources/views/${name}.blade.php`;
const composerClass = (body, name = 'Index') => ({
  [`app/View/Composers/${name}.php`]: `<?php namespace App\\View\\Composers; class ${name} extends \\Roots\\Acorn\\View\\Composer { ${body} }`,
});
const imported = (blade, files) => importSage(writeFolder({ [view('index')]: blade, ...files }));

/** What the imported theme prints for its home page, without the spaces beside tags. */
async function print(blade, files) {
  const result = imported(blade, files);
  expect(result.report).not.toContain('port:');
  const theme = await testTheme({ theme: writeFolder(Object.fromEntries(result.files)), posts: POSTS });
  return (await theme.page('/')).html
    .replace(/\s+/g, ' ')
    .replace(/ ?([<>]) ?/g, '$1')
    .trim();
}

describe('a view prints what Blade would', () => {
  it.each([
    ['{{ "<b>" }} {!! "<i>" !!} @{{ raw }} {{-- note --}} me@example.com', '&lt;b&gt;<i>{{ raw }} me@example.com'],
    ['@verbatim {% x %} {{ y }} @endverbatim', '{% x %} {{ y }}'],
    ['@php($list = []) @if ($list) some @elseif (! empty($other)) other @else none @endif', 'none'],
    ['@unless (false) a @endunless @isset($missing) b @endisset @empty($missing) c @endempty', 'a c'],
    ['{{ $missing ?? "x" }}{{ 0 ?? "x" }}{{ 0 ?: "y" }}{{ false }}{{ 1 > 2 ? "a" : "b" }}', 'x0yb'],
    ['{{ "2" + 3 }} {{ 1 . 2 }} {{ (1 + 2) * 3 }} @php($n = "A") {{ "$n-{$n}" }}', '5 12 9 A-A'],
    [
      '@foreach (["a" => 1, "b" => 2] as $key => $n){{ $loop->iteration }}{{ $key }}{{ $n }}@if (! $loop->last), @endif @endforeach',
      '1a1, 2b2',
    ],
    ['@forelse ([] as $one) some @empty none @endforelse', 'none'],
    ['@for ($i = 1; $i <= 4; $i++) @continue($i == 2) @break($i == 4) {{ $i }} @endfor', '1 3'],
    ['@php $sum = 0; foreach ([1, 2] as $n) { $sum += $n; $last = $n; } @endphp {{ $sum }} {{ $last }}', '3 2'],
    ['@php $list = ["a"]; $list[] = "b"; @endphp {{ implode("+", $list) }}', 'a+b'],
    ['@switch("b") @case("a") A @break @case("b") @case("c") BC @break @default D @endswitch', 'BC'],
    ['{{ match ("b") { "a" => "A", "b", "c" => "BC", default => "D" } }}', 'BC'],
    ['@while (have_posts()) @php(the_post()) [@php(the_title())] @endwhile', '[Ridge] [Tarn]'],
    ['<?php if (true): ?> <?= strtoupper("a") ?> <?php endif; ?>', 'A'],
    ['{{ Str::limit("abcdef", 3) }} {{ collect([3, 4])->first() }} {{ sprintf("%02d", 7) }}', 'abc... 3 07'],
    [
      '<a @class(["a", "b" => false, "c" => true]) @checked(true)>@json(["x" => "</script>"])',
      '<a class="a c" checked>{"x":"\\u003c/script\\u003e"}',
    ],
    [
      '<a x-data="@js(["k" => "\\"\\\'"])" title="@js("a")">',
      String.raw`<a x-data="JSON.parse('{\u0022k\u0022:\u0022\u005c\u0022\u005c\u005c\u0027\u0022}')" title="'a'">`,
    ],
    [
      '@php $all = get_posts(); setup_postdata($all[1]); the_title(); wp_reset_postdata(); the_title(); @endphp',
      'TarnRidge',
    ],
    [
      '@php $a = ["x" => 1]; $b = ["x" => 2, "y" => 3]; $a += $b; unset($b["x"]); @endphp {{ implode($a) }} {{ count($b) }}',
      '13 1',
    ],
    [
      '@php $a = [1, 2]; $b = $a; $first = array_shift($b); trim(" x "); the_title("", "", false); @endphp {{ $first }}{{ count($a) }}{{ count($b) }}',
      '121',
    ],
    [
      '{{ "10" > "9" }}{{ $missing < 1 }}{{ ["a" => 1] == ["a" => "1"] }} {{ 0.1 + 0.2 }} @for ($i = "1"; $i <= 3; $i++){{ $i }}@endfor',
      '111 0.3 123',
    ],
    [
      '@php $a = [5 => "x"]; $a[] = "y"; @endphp {{ implode(array_keys($a)) }} {{ collect([1, 2, 3])->take(-1)->join("") }}',
      '56 3',
    ],
    [
      '@while (have_rows("rows")) @php(the_row()) @foreach ([1, 2] as $n){{ get_row_index() }}@endforeach @endwhile',
      '11 22',
    ],
    [
      '@php $all = get_posts(); setup_postdata($GLOBALS["post"] = $all[1]); the_title(); wp_reset_postdata(); the_title(); @endphp {{ $GLOBALS["wp_query"]->found_posts }}',
      'TarnRidge 2',
    ],
    ['{{ implode((array) "a") }}{{ count((array) $missing) }} {{ str_pad(7, 3, "0", STR_PAD_LEFT) }}', 'a0 007'],
    ['@posts @title: @fields("rows") @sub("label") @endfields @endposts', 'Ridge: a b Tarn:'],
    ['@if (function_exists("get_field")) tag @endif @if (function_exists("other")) other @endif', 'tag'],
  ])('%s', async (blade, expected) => {
    expect(await print(blade)).toBe(expected);
  });

  it('with a layout, includes and stacks', async () => {
    const files = {
      [view('layouts/app')]:
        '<title>@yield("title", "None")</title>@stack("head")<main>@yield("content")</main>@hasSection("aside") aside @endif',
      [view('partials/card')]: '({{ $word }})',
    };
    const blade = `@extends('layouts.app') @section('title', 'A & B') @section('content') @push('head')<meta>@endpush
      @include('partials.card', ['word' => 'a']) @includeIf('nothing') @includeFirst(['nothing', 'partials.card'], ['word' => 'b'])
      @each('partials.card', ['c'], 'word') @endsection`;
    expect(await print(blade, files)).toBe('<title>A &amp; B</title><meta><main>(a) (b) (c)</main>');
  });

  it('with components, their slots and their classes', async () => {
    const files = {
      [view('components/card')]:
        `@props(['showTitle' => false]) <div {{ $attributes->merge(['class' => 'card']) }}>@if ($showTitle){{ $title }}@endif {{ $slot }}</div>`,
      [view('components/price')]: '{{ $label }}',
      'app/View/Components/Price.php': `<?php class Price extends Component { public $label;
        public function __construct(public $cents = 0) { $this->label = number_format($cents / 100, 2); }
        public function render() { return $this->view('components.price'); } }`,
    };
    const blade =
      '<x-card class="wide" :show-title="1 < 2"><x-slot:title>T</x-slot> <x-price :cents="1250" /></x-card>';
    expect(await print(blade, files)).toBe('<div class="card wide">T 12.50</div>');
  });

  it("with Sage 9's controllers, and its search for a less specific view", async () => {
    const files = {
      'resources/functions.php': '<?php',
      [view('partials/content')]: '{{ $site_name }}/{{ App::shout(get_the_title()) }}',
      'app/Controllers/App.php': `<?php class App extends Controller {
        public function siteName() { return 'Site'; } public static function shout($text) { return strtoupper($text); } }`,
    };
    expect(await print(`@include('partials.content-' . get_post_type())`, files)).toBe('Site/RIDGE');
  });
});

describe('a composer gives what its PHP would', () => {
  it.each([
    [
      'public function value() { $all = []; foreach (["a" => 1, "b" => 0] as $key => $n) { if ($n) $all[] = $key; } return implode($all); }',
      'a',
    ],
    [
      'public function with() { return ["value" => $this->twice(2)]; } public function twice($n) { return $n * 2; }',
      '4',
    ],
    [
      'public function value() { return collect([1, 2, 3])->filter(fn ($n) => $n > 1)->map(function ($n) { return "#$n"; })->join(","); }',
      '#2,#3',
    ],
    ['static $n; public function __construct() { self::$n = 5; } public function value() { return self::$n; }', '5'],
    [
      'const WORD = "w"; public function override() { return []; } public function value() { return [] ? "some" : self::WORD; }',
      'w',
    ],
    [
      `public function value() { $query = new \\WP_Query(['order' => 'ASC']); $text = '';
        while ($query->have_posts()) { $query->the_post(); $text .= get_the_title(); } wp_reset_postdata(); return $text . get_the_title(); }`,
      'TarnRidgeRidge',
    ],
    [
      'public function value() { $all = get_posts(); foreach ($all as $one) { $one->link = "/x"; } return $all[1]->link; }',
      '/x',
    ],
    [
      'public function value() { $a = ["10", "9"]; $b = $a; $x = array_shift($b); $c = ["k" => 1]; unset($c["k"]); return count($a) . count($c) . ($x > $b[0]); }',
      '201',
    ],
    ['public function value() { return count(Navi::build("primary")->toArray()); }', '0'],
  ])('%s', async (body, expected) => {
    expect(await print('{{ $value }}', composerClass(body))).toBe(expected);
  });
});

describe('what cannot be converted', () => {
  it.each([
    ['{{ $order->total() }}', 'total()'],
    ['@if (Auth::check()) SECRET @else SECRET @endif', 'Auth::check()'],
    ['@can("edit") SECRET @endcan', '@can'],
    ['@foreach ($wpdb->rows as $row) SECRET @endforeach', '$wpdb'],
    ['<x-unknown>SECRET</x-unknown>', 'x-unknown'],
    ['@php system("rm x") @endphp', 'system('],
    ['@if ( SECRET', 'does not parse'],
    ['@php($query->the_post())', 'the_post()'],
    ['@php($item->link = "SECRET")', '->link'],
    ['@foreach ($all as &$one) SECRET @endforeach', '&$one'],
    ['@for ($i = 0; $i < 6; $i++) SECRET @php($i++) @endfor', '$i < 6'],
    ['@foreach (range(5, 1) as $n) SECRET @endforeach', 'range(5, 1)'],
    ['{{ collect([])->pluck("a.b") }}{{ intval("12", 8) }}', 'pluck'],
    ['{{ Str::title() }}', 'Str::title()'],
    ['{{ $GLOBALS["other"] }}', '$GLOBALS'],
  ])('stays in a comment, and is not printed: %s', async (blade, named) => {
    const { files, report } = imported(blade);
    expect(files.get('views/index.njk')).toContain(named);
    expect(report).toMatch(/0 of 1 views.*views\/index\.njk\n +1: /s);
    const theme = await testTheme({ theme: writeFolder(Object.fromEntries(files)) });
    expect((await theme.page('/')).html.trim()).toBe('');
  });
});

it("leaves an arrow function that sets a variable in a composer's comment", () => {
  const { report } = imported(
    '',
    composerClass('public function value() { return array_map(fn ($n) => $m = $n, [1]); }'),
  );
  expect(report).toContain('sets a variable of its own');
});

it('writes a project that passes check and tsc, with the set-up, and lists the PHP for WordPress', async () => {
  const source = writeFolder({
    [view('index')]: `@vite(['resources/css/app.css']) {{ $title }} {{ helper() }} {{ $order->total() }}`,
    ...composerClass(`public function title() { return get_the_title(get_option("page_for_posts")); }
      public function last($from, $count) { return $from + $count - 1; }`),
    'app/helpers.php': '<?php namespace App; function helper() { return 1; }',
    'app/setup.php': `<?php register_nav_menus(['main' => __('Main', 'sage')]); add_image_size('card', 600, 400, true);
      $config = ['before_title' => '<h3>']; register_sidebar(['id' => 'aside', 'name' => 'Aside'] + $config); register_post_type('hut');`,
    'resources/lang/fr_FR.po': 'msgid "a"\nmsgstr "b"\n',
    'resources/css/app.css': '@source "../views/";',
    'theme.json': '{"version":2}',
    'vite.config.js': `export default { base: '/app/themes/sage/public/build/' };`,
  });
  const before = readdirSync(source, { recursive: true });
  const project = join(writeFolder(), 'site');
  const { stdout } = await runCli(['import:sage', source, project]);
  expect(stdout).toContain('app/setup.php: post types and taxonomies');
  expect(readdirSync(source, { recursive: true })).toEqual(before);

  const { files } = importSage(source);
  expect(files.get('theme.ts')).toMatch(
    /semantics: 'php'.*main: 'Main'.*aside: \{ name: 'Aside', before_title: '<h3>' \}.*card: \{ width: 600/s,
  );
  expect([files.get('vite.config.js'), files.get('resources/css/app.css')]).toEqual([
    `export default { base: './' };`,
    '@source "../../views/**/*.njk";',
  ]);
  expect([...files.keys()]).toEqual(expect.arrayContaining(['lang/fr_FR.po', 'theme.json']));

  const checked = await runCli(['check'], { cwd: project });
  expect([checked.code, checked.stdout + checked.stderr]).toEqual([
    0,
    expect.stringContaining('index.njk:1: still to port'),
  ]);
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(resolve('node_modules/@types'), join(project, 'node_modules/@types'), 'junction');
  const tsc = spawnSync(process.execPath, [resolve('node_modules/typescript/bin/tsc')], {
    cwd: project,
    encoding: 'utf8',
  });
  expect(tsc).toMatchObject({ stdout: '', status: 0 });
});

it('refuses a folder that is no Sage theme, and a target inside the source', async () => {
  const source = writeFolder({ [view('index')]: '' });
  expect((await runCli(['import:sage', writeFolder(), 'site'])).stderr).toContain('is not a Sage theme');
  expect((await runCli(['import:sage', source, join(source, 'site')])).stderr).toContain('Choose a folder beside it');
});
