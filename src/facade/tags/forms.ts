import { escapeUTF8 as escapeText } from 'entities';
import { anchor, escapeKeepingEntities, toHtmlAttributes } from '../../formatting/index.ts';
import { cacheTags } from '../../invalidation/index.ts';
import type { PostRecord } from '../../records/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { parseArguments } from '../../wordpress/index.ts';
import { phpHtml } from '../call-php.ts';
import { discussionSettings, shownComments } from '../comment-threads.ts';
import { translateCore } from '../core-translations.ts';
import {
  type AwaitableIfId,
  findPost,
  type PostRef,
  pageContextOf,
  type TemplateTagThis,
  withPost,
} from '../current-post.ts';
import type { Facade } from '../facade.ts';
import { withSubmittedValues } from '../markup/submitted-values.ts';

/** The form that asks for a protected post's password. */
export function get_the_password_form<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
): AwaitableIfId<Ref, Html> {
  return withPost(this, post, (found) => passwordForm(this, found), '');
}

function passwordForm(wp: TemplateTagThis, post: PostRecord): Html {
  const page = pageContextOf(wp);
  const rejected = page.rejection('password', post);
  if (page.isQueriedPost(post)) page.depend({ tags: [cacheTags.passwordProtected], expires: Infinity });
  const id = `pwbox-${post.id}`;
  const message = rejected && escapeKeepingEntities(rejected.message ?? translateCore(wp, 'Invalid password.'));
  const error = message
    ? `<div class="post-password-form-invalid-password" role="alert"><p>${message}</p></div>\n`
    : '';
  return markup(`<form${toHtmlAttributes({ action: post.link })} class="post-password-form" method="post">
${error}<p>${translateCore(wp, 'This content is password-protected. To view it, please enter the password below.')}</p>
<p><label for="${id}">${translateCore(wp, 'Password:')} <input name="post_password" id="${id}" type="password" required /></label>
<input type="submit" name="Submit" value="${escapeKeepingEntities(translateCore(wp, 'Enter|post password form'))}" /></p></form>`);
}

const commentFormDefaults = (wp: TemplateTagThis) => ({
  title_reply: translateCore(wp, 'Leave a Reply'),
  title_reply_to: translateCore(wp, 'Leave a Reply to %s'),
  title_reply_before: '<h3 id="reply-title" class="comment-reply-title">',
  title_reply_after: '</h3>',
  cancel_reply_link: translateCore(wp, 'Cancel reply'),
  comment_notes_before: `<p class="comment-notes">${translateCore(wp, 'Your email address will not be published.')}</p>`,
  comment_notes_after: '',
  label_submit: translateCore(wp, 'Post Comment'),
  id_form: 'commentform',
  class_container: 'comment-respond',
  class_form: 'comment-form',
  class_submit: 'submit',
  /** Markup by field name. It replaces the fields for name, e-mail address and site. */
  fields: undefined as Record<string, Html> | undefined,
  comment_field: undefined as Html | undefined,
});

/** A post's comment form, with WordPress's response to the visitor's last submission. */
export async function comment_form(
  this: Facade,
  args: Partial<ReturnType<typeof commentFormDefaults>> | string = {},
  post?: PostRef,
): Promise<Html> {
  const defaults = commentFormDefaults(this);
  const given = parseArguments('comment_form', args, Object.keys(defaults));
  const options = { ...defaults, ...given };
  const found = await findPost(this, post);
  if (!found || found.isProtected) return '';
  const page = pageContextOf(this);
  const rejected = page.rejection('comment', found);
  // Comments may have closed while the visitor wrote, and their text should not vanish.
  if (found.commentStatus !== 'open' && !rejected) return '';

  const submitted = rejected?.fields ?? {};
  const params = new URLSearchParams(page.url.search);
  const notice = rejected
    ? `<p class="comment-error" role="alert">${escapeText(rejected.message ?? '')}</p>`
    : params.has('unapproved') &&
      `<p class="comment-awaiting-moderation" role="status">${translateCore(this, 'Your comment is awaiting moderation.')}</p>`;
  if (page.source.php?.filtersCommentForm?.(page) && found.commentStatus === 'open') {
    const all = { ...given, action: `${found.link}#respond` };
    const html = String(
      await phpHtml(page.facade(page.entityOf({ kind: 'post', record: found })), 'comment_form', all),
    );
    return markup(withSubmittedValues(html, submitted).replace(/<form\b/, (start) => (notice || '') + start));
  }
  const { depth, needsName, needsLogin } = discussionSettings(page.site);
  const parentId = depth && Number(submitted.comment_parent ?? params.get('replytocom'));
  const comments = parentId ? await shownComments(this, found) : [];
  const parent = comments.find(({ id }) => id === parentId);
  const title = parent
    ? `${String(options.title_reply_to).replace('%s', () => anchor(`#comment-${parent.id}`, escapeKeepingEntities(parent.author)))}
<small>${anchor(`${found.link}#respond`, options.cancel_reply_link, { rel: 'nofollow', id: 'cancel-comment-reply-link' })}</small>`
    : options.title_reply;

  const fields = options.fields ?? authorFields(this, submitted, needsName);
  const text = `<textarea id="comment" name="comment" cols="45" rows="8" maxlength="65525" required>
${escapeText(submitted.comment ?? '')}</textarea>`;
  const form = `<form${toHtmlAttributes({ action: `${found.link}#respond`, id: options.id_form, class: options.class_form })} method="post">
${options.comment_notes_before}
${options.comment_field ?? field('comment', translateCore(this, 'Comment|noun'), true, text)}
${options.comment_notes_after}${Object.values(fields).join('\n')}
<p class="form-submit"><input${toHtmlAttributes({ type: 'submit', id: 'submit', class: options.class_submit, value: options.label_submit })} />
<input type="hidden" name="comment_post_ID" value="${found.id}" />
<input type="hidden" name="comment_parent" value="${parent?.id ?? 0}" /></p></form>`;

  // Nobody is logged in on the frontend, so users who must log in comment on WordPress's own pages.
  const login = `${page.site.urls.wordpress}/wp-login.php`;
  const mustLogIn = translateCore(this, 'You must be <a href="%s">logged in</a> to post a comment.').replace(
    '%s',
    () => login,
  );
  return markup(`<div${toHtmlAttributes({ id: 'respond', class: options.class_container })}>
${options.title_reply_before}${title}${options.title_reply_after}
${notice || ''}${needsLogin && !rejected ? `<p class="must-log-in">${mustLogIn}</p>` : form}
</div>`);
}

function authorFields(
  wp: TemplateTagThis,
  submitted: Record<string, string>,
  needsName: boolean,
): Record<string, string> {
  const input = (name: string, label: string, required: boolean, attributes: object) => {
    const value = escapeText(submitted[name] ?? '');
    const control = `<input${toHtmlAttributes({ id: name, name, ...attributes, required: required && '' })} value="${value}" />`;
    return field(name, label, required, control);
  };
  return {
    author: input('author', translateCore(wp, 'Name'), needsName, {
      type: 'text',
      maxlength: 245,
      autocomplete: 'name',
    }),
    email: input('email', translateCore(wp, 'Email'), needsName, {
      type: 'email',
      maxlength: 100,
      autocomplete: 'email',
    }),
    url: input('url', translateCore(wp, 'Website'), false, { type: 'url', maxlength: 200, autocomplete: 'url' }),
  };
}

function field(name: string, label: string, required: boolean, control: string): string {
  const mark = required ? ' <span class="required" aria-hidden="true">*</span>' : '';
  return `<p class="comment-form-${name}"><label for="${name}">${label}${mark}</label> ${control}</p>`;
}
