/** An image, or an element whose images a browser does not load. */
const IMAGE_OR_INERT = /<img [^<>]*>|<(script|template|noscript)\b.*?(?:<\/\1>|$)|<!--.*?(?:-->|$)/gs;
/** An image from a template tag that was told nothing about loading. A theme's own `loading` comes in another place. */
const LAZY_BY_DEFAULT =
  /^<img (?:width="\d+" height="\d+" )?src="[^"]*" class="[^"]*" alt="[^"]*" decoding="\w+" loading="lazy".* \/>$/s;
const FROM_WORDPRESS = / class="[^"]*\b(?:wp-image-\d|attachment-|wp-post-image|custom-logo)/;
/** WordPress takes the first three images as in view, and the first large one of them as the most important. */
const [EAGER_IMAGES, MIN_PRIORITY_PIXELS] = [3, 50_000];
const HIGH_PRIORITY = ' fetchpriority="high"';
/** `sizes="auto"` needs a style that WordPress 6.7 and later prints. */
const AUTO_SIZES_STYLE = '[sizes^="auto,"';

/**
 * Sets `loading`, `fetchpriority` and `sizes="auto"` on a page's images, as WordPress does while it prints them.
 * Views render in parallel and from caches, so only the finished page has them in order.
 */
export function withImageLoading(html: string): string {
  if (!html.includes('<img ')) return html;
  const [mainStart, mainEnd] = [html.indexOf('<main'), html.lastIndexOf('</main>')];
  const hasAutoSizes = html.includes(AUTO_SIZES_STYLE);
  let [count, hasPriority] = [0, false];

  return html.replace(IMAGE_OR_INERT, (tag, _, at: number) => {
    if (!tag.startsWith('<img')) return tag;
    const isUndecided = LAZY_BY_DEFAULT.test(tag);
    const isOurs = isUndecided || (FROM_WORDPRESS.test(tag) && tag.includes(' decoding="'));
    // Each piece of content has chosen its own most important image.
    const plain = isOurs ? tag.replace(/(?<=^<img) fetchpriority="high"(?= decoding="async")/, '') : tag;
    hasPriority ||= plain.includes(HIGH_PRIORITY);
    if (!isOurs) return tag;

    const pixels = sizeOf(tag, / width="(\d+)"/) * sizeOf(tag, / height="(\d+)"/);
    const isLarge = pixels >= MIN_PRIORITY_PIXELS;
    const isInView = isUndecided
      ? count < EAGER_IMAGES && (mainEnd < 0 || at < mainEnd)
      : !tag.includes(' loading="lazy"');
    if (!isInView) return hasAutoSizes && pixels ? plain.replace(/ sizes="(?!auto)/, '$&auto, ') : plain;

    // A logo or an icon above the content does not count.
    if (pixels && (isLarge || at > mainStart)) count += 1;
    const eager = isUndecided ? plain.replace(' loading="lazy"', '').replace(' sizes="auto, ', ' sizes="') : plain;
    if (hasPriority || !isLarge || eager.includes(' fetchpriority=')) return eager;
    hasPriority = true;
    return eager.replace('<img', `<img${HIGH_PRIORITY}`);
  });
}

function sizeOf(tag: string, attribute: RegExp): number {
  return Number(attribute.exec(tag)?.[1] ?? 0);
}
