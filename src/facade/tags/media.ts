import { anchor } from '../../formatting/index.ts';
import { stripTags } from '../../html/index.ts';
import type { PostRecord } from '../../records/index.ts';
import { type Awaitable, whenReady } from '../../support/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { toArguments, unsupportedArgumentError } from '../../wordpress/index.ts';
import {
  type AwaitableIfId,
  type PostRef,
  pageContextOf,
  type TemplateTagThis,
  withPost,
  withPostAsync,
} from '../current-post.ts';
import { isPost, type Post } from '../entities.ts';
import { ENTITY_RECORD } from '../entity-record.ts';
import type { Facade } from '../facade.ts';
import { type ImageAttributes, imageTag, pickImage, type Size, sizesOf, srcsetOf } from '../markup/image.ts';

type Attachment = number | Post | false | null | undefined;

function findAttachment(wp: TemplateTagThis, attachment: Attachment): Awaitable<PostRecord | undefined> {
  return isPost(attachment)
    ? attachment[ENTITY_RECORD]
    : pageContextOf(wp).wordpress.posts.get(Number(attachment), 'attachment');
}

async function findImage(wp: TemplateTagThis, attachment: Attachment, size: Size) {
  const file = (await findAttachment(wp, attachment))?.file;
  const image = file && pickImage(file, size);
  return image && { file, ...image };
}

/** Whether a post has a featured image. */
export function has_post_thumbnail<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
): AwaitableIfId<Ref, boolean> {
  return withPost(this, post, ({ thumbnail }) => thumbnail > 0, false);
}

/** The id of a post's featured image, or 0. */
export function get_post_thumbnail_id<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
): AwaitableIfId<Ref, number | false> {
  return withPost(this, post, ({ thumbnail }) => thumbnail, false as const);
}

/** A post's featured image as an `<img>`, with `srcset`. */
export function get_the_post_thumbnail(
  this: TemplateTagThis,
  post?: PostRef,
  size: Size = 'post-thumbnail',
  attributes: ImageAttributes | string = {},
): Promise<Html> {
  const print = ({ thumbnail }: PostRecord) =>
    whenReady(
      findAttachment(this, thumbnail),
      (image): Html =>
        image?.file ? markup(imageTag(image.file, size, toArguments(attributes), 'wp-post-image')) : '',
    );
  return withPostAsync(this, post, print, '');
}

/** The current post's featured image as an `<img>`, with `srcset`. */
export function the_post_thumbnail(this: Facade, size?: Size, attributes?: ImageAttributes | string): Promise<Html> {
  return this.get_the_post_thumbnail(null, size, attributes);
}

/** The URL of a post's featured image. */
export async function get_the_post_thumbnail_url(
  this: Facade,
  post?: PostRef,
  size: Size = 'post-thumbnail',
): Promise<string | false> {
  return this.wp_get_attachment_image_url(await this.get_post_thumbnail_id(post), size);
}

/** The URL of the current post's featured image, to print. */
export async function the_post_thumbnail_url(this: Facade, size?: Size): Promise<string> {
  return (await this.get_the_post_thumbnail_url(null, size)) || '';
}

/** The caption of a post's featured image. */
export async function get_the_post_thumbnail_caption(this: Facade, post?: PostRef): Promise<Html> {
  return this.wp_get_attachment_caption(await this.get_post_thumbnail_id(post));
}

/** An image from the media library as an `<img>`, with `srcset`. */
export async function wp_get_attachment_image(
  this: TemplateTagThis,
  attachment: Attachment,
  size: Size = 'thumbnail',
  icon: false | null = false,
  attributes: ImageAttributes | string = {},
): Promise<Html> {
  if (icon) throw unsupportedArgumentError('wp_get_attachment_image', "file types' icons", 'Pass false for "icon".');
  const file = (await findAttachment(this, attachment))?.file;
  return file ? markup(imageTag(file, size, toArguments(attributes))) : '';
}

/** An image's URL, width and height, and whether it is a smaller copy. */
export async function wp_get_attachment_image_src(
  this: TemplateTagThis,
  attachment: Attachment,
  size: Size = 'thumbnail',
): Promise<[url: string, width: number, height: number, resized: boolean] | false> {
  const image = await findImage(this, attachment, size);
  return image ? [image.url, image.width, image.height, image.resized] : false;
}

/** An image's URL at one size. */
export async function wp_get_attachment_image_url(
  this: TemplateTagThis,
  attachment: Attachment,
  size: Size = 'thumbnail',
): Promise<string | false> {
  return (await findImage(this, attachment, size))?.url ?? false;
}

/** The value for an image's `srcset` attribute. */
export async function wp_get_attachment_image_srcset(
  this: TemplateTagThis,
  attachment: Attachment,
  size: Size = 'medium',
): Promise<string | false> {
  const image = await findImage(this, attachment, size);
  return (image && srcsetOf(image.file, image)) ?? false;
}

/** The value for an image's `sizes` attribute. */
export async function wp_get_attachment_image_sizes(
  this: TemplateTagThis,
  attachment: Attachment,
  size: Size = 'medium',
): Promise<string | false> {
  const image = await findImage(this, attachment, size);
  return image ? sizesOf(image) : false;
}

/** The URL of an uploaded file. */
export async function wp_get_attachment_url(this: Facade, attachment?: Attachment): Promise<string | false> {
  return (await findAttachment(this, attachment ?? this.get_post()))?.file?.url ?? false;
}

/** An uploaded file's caption. */
export async function wp_get_attachment_caption(this: Facade, attachment?: Attachment): Promise<Html> {
  const found = await findAttachment(this, attachment ?? this.get_post());
  // Without a caption, REST gives the first words of the description.
  return found && stripTags(found.content).trim() !== found.excerpt ? markup(found.excerpt) : '';
}

/** Whether an uploaded file is an image. */
export async function wp_attachment_is_image(this: Facade, attachment?: Attachment): Promise<boolean> {
  return (await findAttachment(this, attachment ?? this.get_post()))?.file?.mimeType.startsWith('image/') ?? false;
}

/** Whether the site has a logo. */
export function has_custom_logo(this: TemplateTagThis): boolean {
  return pageContextOf(this).site.logo > 0;
}

/** The site's logo, linked to its home. */
export async function get_custom_logo(this: Facade): Promise<Html> {
  const { logo, name } = pageContextOf(this).site;
  const file = (await findAttachment(this, logo))?.file;
  const image = file && imageTag(file, 'full', { class: 'custom-logo', loading: false, alt: file.alt || name });
  return image ? markup(anchor(this.home_url('/'), image, { class: 'custom-logo-link', rel: 'home' })) : '';
}

/** The site's logo, linked to its home. */
export const the_custom_logo = get_custom_logo;
