import { type HtmlAttributes, toHtmlAttributes } from '../../formatting/index.ts';

export function avatarUrl(avatar: string, size: number): string {
  return avatar.replace(/([?&]s=)\d+/, `$1${Number(size)}`);
}

/** An avatar's `<img>`, or an empty string if avatars are off. */
export function avatarTag(avatar: string, size: number, extra: HtmlAttributes = {}): string {
  if (!avatar) return '';
  const [src, srcset] = [avatarUrl(avatar, size), `${avatarUrl(avatar, size * 2)} 2x`];
  const classes = [`avatar avatar-${size} photo`].concat((extra.class ?? []) as string[]).join(' ');
  const all = { alt: '', src, srcset, height: size, width: size, loading: 'lazy', ...extra, class: classes };
  return `<img${toHtmlAttributes(all)} />`;
}
