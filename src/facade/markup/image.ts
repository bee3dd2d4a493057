import { type HtmlAttributes, toHtmlAttributes } from '../../formatting/index.ts';
import type { FileRecord, ImageSize } from '../../records/index.ts';

/** The name of an image size, or a width and height to fit. */
export type Size = string | readonly [width: number, height: number];
export type ImageAttributes = HtmlAttributes;

const MAX_SRCSET_WIDTH = 2048;
/** WordPress's default sizes. Used only for an image that has no resized file of that name. */
const DEFAULT_SIZES: Record<string, [number, number]> = {
  thumbnail: [150, 150],
  medium: [300, 300],
  medium_large: [768, 0],
  large: [1024, 1024],
};

/** The file that best serves `size`, with the dimensions at which to show it. */
export function pickImage(file: FileRecord, size: Size): (ImageSize & { resized: boolean }) | undefined {
  const { full, ...subsizes } = file.sizes;
  // A PDF's `full` size is an image of its first page.
  const original = file.mimeType.startsWith('image/') ? file : full;
  if (!original) return undefined;
  if (typeof size === 'string' && Object.hasOwn(subsizes, size))
    return { ...(subsizes[size] as ImageSize), resized: true };

  const subsize = typeof size === 'string' ? undefined : smallestCovering(subsizes, size, original);
  const image = subsize ?? original;
  const [width, height] = scaleInto(image, typeof size === 'string' ? (DEFAULT_SIZES[size] ?? [0, 0]) : size);
  return { url: image.url, width, height, resized: subsize !== undefined };
}

function smallestCovering(
  subsizes: Record<string, ImageSize>,
  [width, height]: readonly number[],
  original: ImageSize,
) {
  const wanted = { width: width ?? 0, height: height ?? 0 };
  const shape = wanted.width && wanted.height ? wanted : original;
  const [smallest] = Object.values(subsizes)
    .filter(
      (subsize) =>
        subsize.width >= wanted.width && subsize.height >= wanted.height && hasSameAspectRatio(subsize, shape),
    )
    .sort((one, other) => one.width * one.height - other.width * other.height);
  const { thumbnail } = subsizes;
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
function hasSameAspectRatio(one: Dimensions, other: Dimensions): boolean {
  const [small, large] = one.width > other.width ? [other, one] : [one, other];
  return Math.abs(scaleInto(large, [small.width, 0])[1] - small.height) <= 1;
}

export function srcsetOf(file: FileRecord, shown: ImageSize): string | undefined {
  const { full, ...subsizes } = file.sizes;
  // Only a GIF's original is animated, so it is never listed with the resized files.
  const mayUseOriginal = file.mimeType !== 'image/gif';
  const editSuffix = /-e\d{13}/.exec(shown.url)?.[0] ?? '';
  const candidates = [...Object.values(subsizes), ...(full && mayUseOriginal ? [full] : [])].filter(
    (subsize) =>
      subsize.url.includes(editSuffix) &&
      hasSameAspectRatio(subsize, shown) &&
      (subsize.width <= MAX_SRCSET_WIDTH || subsize.url === shown.url),
  );
  const shownFile = candidates.find((subsize) => subsize.url === shown.url);
  const byWidth = new Map(
    [shownFile ?? [], candidates].flat().map((subsize) => [subsize.width, subsize.url.replaceAll(' ', '%20')]),
  );
  return shownFile && byWidth.size > 1 ? [...byWidth].map(([width, url]) => `${url} ${width}w`).join(', ') : undefined;
}

export function sizesOf({ width }: ImageSize): string {
  return `(max-width: ${width}px) 100vw, ${width}px`;
}

export function imageTag(file: FileRecord, size: Size, attributes: ImageAttributes, extraClass = ''): string {
  const image = pickImage(file, size);
  if (!image) return '';
  const name = typeof size === 'string' ? size : size.join('x');
  const srcset = attributes.srcset ? undefined : srcsetOf(file, image);
  const all = {
    width: image.width || undefined,
    height: image.height || undefined,
    src: image.url,
    class: `attachment-${name} size-${name}`,
    alt: file.alt.trim(),
    // withImageLoading() may change a `loading` only if it follows `decoding`.
    ...('loading' in attributes || attributes.fetchpriority
      ? { loading: false, decoding: 'async' }
      : { decoding: 'async', loading: 'lazy' }),
    srcset,
    sizes: srcset && sizesOf(image),
    ...attributes,
  };
  return `<img${toHtmlAttributes({ ...all, class: `${all.class} ${extraClass}`.trim() })} />`;
}
