import { type Call, exactly, wp } from '../support/call.ts';
import { DATE_LETTERS } from './loop.ts';

const TEXTS = ['', '<a href="x">It\'s</a>', 'R&D &amp; &copy; &#169; &nothing; é', 'a\\b\r\nc'];

const URLS = [
  ...['https://example.com/a b?c=1&d=é#e', "/it's?a[]=1", 'example.com/x', 'index.php?p=1', '#top', '?a=1', ''],
  ...['mailto:a@example.com', 'tel:+123', '//example.com/"x"', 'javascript:alert(1)', 'data:text/html,x'],
  ...['HTTP://EXAMPLE.COM/', 'http://[::1]/[a]', 'https://example.com/%0d%0ax', 'https://example.com/?a=1&amp;b=2'],
];

const TYPED = [
  `"Quoted," she said, 'twice' -- or not --- and - so... on`,
  `It's the '90s, 'tis 6'2" and 9" by 3x4 (tm)`,
  `("nested 'quotes' here") and the walkers' 1990's`,
  'pages 1--5, xn--bcher, 0x20, R&D, "42"',
];

const PROSE = ['One two  three\nfour five', 'One\n\nTwo\nlines\n\n\n\nThree', ''];

/** Hours around the changes of the clocks in Europe and New Zealand, and the ends of years. */
const MOMENTS = [
  '2024-03-31T00:59:59',
  '2024-03-31T01:00:00',
  '2024-10-27T00:30:00',
  '2024-10-27T01:30:00',
  '2024-04-06T13:30:00',
  '2024-04-06T14:30:00',
  '2021-01-03T11:00:00',
  '2024-12-30T23:00:00',
  '2024-02-29T12:00:00',
];

/** Calls that format a given date in the site's zone. */
export const dateCalls: Call[] = [
  ...MOMENTS.map((moment) => wp.wp_date(DATE_LETTERS, Date.parse(`${moment}Z`) / 1000)),
  ...['2024-03-31 02:30:00', '2024-10-27 02:30:00', '2024-04-07 02:30:00', '2024-11-03 01:30:00', '2024-05-17', ''].map(
    (date) => wp.mysql2date(DATE_LETTERS, date),
  ),
  wp.wp_date('B c', -14_182_940),
  wp.mysql2date('U', '2024-07-01 12:00:00'),
].map(exactly);

/** Calls that escape or set a given text. */
export const textCalls: Call[] = [
  ...TEXTS.flatMap((text) => [wp.esc_html(text), wp.esc_attr(text)]).map(exactly),
  ...TEXTS.map((text) => wp.esc_textarea(text)),
  wp.esc_js('It\'s "a" <b> & c\r\nd'),
  ...URLS.flatMap((url) => [wp.esc_url(url), wp.esc_url_raw(url)]).map(exactly),
  ...TYPED.map((text) => wp.wptexturize(text)),
  ...PROSE.flatMap((text) => [wp.wpautop(text), wp.wpautop(text, false), wp.wp_trim_words(text, 3)]),
  wp.wp_trim_words('<p>One <b>two</b> three</p>', 2, ' etc.'),
  wp.wp_strip_all_tags(' <p>One <script>two()</script><b>three</b></p><style>b {}</style> '),
];
