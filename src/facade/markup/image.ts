import { type HtmlAttributes, toHtmlAttributes } from '../../formatting/index.ts';
import type { FileRecord, ImageSize } from '../../records/index.ts';

/** The name of an image size, or a width and height to fit. */
export type Size = string | readonly [width: number, height: number];
export type ImageAttributes = HtmlAttributes;

const WIDEST_IN_SRCSET = 2048;
/** WordPress's default sizes. Used only for an image that has no resized file of that name. */
const CORE_BOXES: Record<string, [number, number]> = {
  thumbnail: [150, 150],
  medium: [300, 300],
  medium_large: [768, 0],
  large: [1024, 1024],
};

/** The file that best serves `size`, with the dimensions at which to show it. */
export function pickImage(file: FileRecord, size: Size): (ImageSize & { resized: boolean }) | undefined {
  const { full, ...cuts } = file.sizes;
  // A PDF's `full` size is an image of its first page.
  const original = file.mimeType.startsWith('image/') ? file : full;
  if (!original) return undefined;
  if (typeof size === 'string' && Object.hasOwn(cuts, size)) return { ...(cuts[size] as ImageSize), resized: true };

  const cut = typeof size === 'string' ? undefined : smallestCovering(cuts, size, original);
  const image = cut ?? original;
  const [width, height] = scaleInto(image, typeof size === 'string' ? (CORE_BOXES[size] ?? [0, 0]) : size);
  return { url: image.url, width, height, resized: cut !== undefined };
}

function smallestCovering(cuts: Record<string, ImageSize>, [width, height]: readonly number[], original: ImageSize) {
  const wanted = { width: width ?? 0, height: height ?? 0 };
  const shape = wanted.width && wanted.height ? wanted : original;
  const [smallest] = Object.values(cuts)
    .filter((cut) => cut.width >= wanted.width && cut.height >= wanted.height && hasSameShape(cut, shape))
    .sort((one, other) => one.width * one.height - other.width * other.height);
  const { thumbnail } = cuts;
  return smallest ?? (thumbnail && Math.max(wanted.width, wanted.height) <= thumbnail.width ? thumbnail : undefined);
}

type Dimensions = Pick<ImageSize, 'width' | 'height'>;

/** Scales down into a box. A side of 0 sets no limit. */
function scaleInto({ width, height }: Dimensions, [maxWidth, maxHeight]: readonly [number, number]): [number, number] {
  const scale = Math.min(1, maxWidth / width || 1, maxHeight / height || 1);
  return scale === 1
    ? [width, height]
    : [Math.max(1, Math.round(width * scale)), Math.max(1, Math.round(height * scale))];
}

/** Compares aspect ratios, and allows one pixel of rounding error. */
function hasSameShape(one: Dimensions, other: Dimensions): boolean {
  const [small, large] = one.width > other.width ? [other, one] : [one, other];
  return Math.abs(scaleInto(large, [small.width, 0])[1] - small.height) <= 1;
}

export function srcsetOf(file: FileRecord, shown: ImageSize): string | undefined {
  const { full, ...cuts } = file.sizes;
  // Only a GIF's original is animated, so it is never listed with the resized files.
  const mayUseOriginal = file.mimeType !== 'image/gif';
  const edit = /-e\d{13}/.exec(shown.url)?.[0] ?? '';
  const candidates = [...Object.values(cuts), ...(full && mayUseOriginal ? [full] : [])].filter(
    (cut) =>
      cut.url.includes(edit) && hasSameShape(cut, shown) && (cut.width <= WIDEST_IN_SRCSET || cut.url === shown.url),
  );
  const own = candidates.find((cut) => cut.url === shown.url);
  const byWidth = new Map([own ?? [], candidates].flat().map((cut) => [cut.width, cut.url.replaceAll(' ', '%20')]));
  return own && byWidth.size > 1 ? [...byWidth].map(([width, url]) => `${url} ${width}w`).join(', ') : undefined;
}

export function sizesOf({ width }: ImageSize): string {
  return `(max-width: ${width}px) 100vw, ${width}px`;
}

export function imageTag(file: FileRecord, size: Size, given: ImageAttributes, extraClass = ''): string {
  const image = pickImage(file, size);
  if (!image) return '';
  const name = typeof size === 'string' ? size : size.join('x');
  const srcset = given.srcset ? undefined : srcsetOf(file, image);
  const all = {
    width: image.width || undefined,
    height: image.height || undefined,
    src: image.url,
    class: `attachment-${name} size-${name}`,
    alt: file.alt.trim(),
    decoding: 'async',
    loading: 'lazy',
    srcset,
    sizes: srcset && sizesOf(image),
    ...given,
  };
  return `<img${toHtmlAttributes({ ...all, class: `${all.class} ${extraClass}`.trim() })} />`;
}
