import { escapeUTF8 as escapeText } from 'entities';
import { anchor, attributes, escapeKeepingEntities } from '../../formatting/index.ts';
import { tags } from '../../invalidation/index.ts';
import type { PostRecord } from '../../records/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { parseArguments } from '../../wordpress/index.ts';
import { discussionOf, shownComments } from '../comment-threads.ts';
import { say } from '../core-translations.ts';
import { type Answer, findPost, fromPost, type PostRef, pageOf, type Stateful } from '../current-post.ts';
import type { Facade } from '../facade.ts';

/** The form that asks for a protected post's password. */
export function get_the_password_form<Ref extends PostRef = undefined>(this: Stateful, post?: Ref): Answer<Ref, Html> {
  return fromPost(this, post, (found) => passwordForm(this, found), '');
}

function passwordForm(wp: Stateful, post: PostRecord): Html {
  const page = pageOf(wp);
  const refused = page.refusal('password', post);
  if (page.isAbout(post)) page.depend({ tags: [tags.unlockable], expires: Infinity });
  const id = `pwbox-${post.id}`;
  const message = refused && escapeKeepingEntities(refused.message ?? say(wp, 'Invalid password.'));
  const error = message
    ? `<div class="post-password-form-invalid-password" role="alert"><p>${message}</p></div>\n`
    : '';
  return markup(`<form${attributes({ action: post.link })} class="post-password-form" method="post">
${error}<p>${say(wp, 'This content is password-protected. To view it, please enter the password below.')}</p>
<p><label for="${id}">${say(wp, 'Password:')} <input name="post_password" id="${id}" type="password" required /></label>
<input type="submit" name="Submit" value="${escapeKeepingEntities(say(wp, 'Enter|post password form'))}" /></p></form>`);
}

const commentFormDefaults = (wp: Stateful) => ({
  title_reply: say(wp, 'Leave a Reply'),
  title_reply_to: say(wp, 'Leave a Reply to %s'),
  title_reply_before: '<h3 id="reply-title" class="comment-reply-title">',
  title_reply_after: '</h3>',
  cancel_reply_link: say(wp, 'Cancel reply'),
  comment_notes_before: `<p class="comment-notes">${say(wp, 'Your email address will not be published.')}</p>`,
  comment_notes_after: '',
  label_submit: say(wp, 'Post Comment'),
  id_form: 'commentform',
  class_container: 'comment-respond',
  class_form: 'comment-form',
  class_submit: 'submit',
  /** Markup by field name. It replaces the fields for name, e-mail address and site. */
  fields: undefined as Record<string, Html> | undefined,
  comment_field: undefined as Html | undefined,
});

/** The form for commenting on a post, with WordPress's answer to the visitor's last try. */
export async function comment_form(
  this: Facade,
  args: Partial<ReturnType<typeof commentFormDefaults>> | string = {},
  post?: PostRef,
): Promise<Html> {
  const defaults = commentFormDefaults(this);
  const options = { ...defaults, ...parseArguments('comment_form', args, Object.keys(defaults)) };
  const found = await findPost(this, post);
  if (!found || found.isProtected) return '';
  const page = pageOf(this);
  const refused = page.refusal('comment', found);
  // Comments may have closed while the visitor wrote, and their text should not vanish.
  if (found.commentStatus !== 'open' && !refused) return '';

  const typed = refused?.fields ?? {};
  const asked = new URLSearchParams(page.address.search);
  const { depth, needsName, needsLogin } = discussionOf(page.site);
  const parentId = depth && Number(typed.comment_parent ?? asked.get('replytocom'));
  const comments = parentId ? await shownComments(this, found) : [];
  const parent = comments.find(({ id }) => id === parentId);
  const title = parent
    ? `${String(options.title_reply_to).replace('%s', () => anchor(`#comment-${parent.id}`, escapeKeepingEntities(parent.author)))}
<small>${anchor(`${found.link}#respond`, options.cancel_reply_link, { rel: 'nofollow', id: 'cancel-comment-reply-link' })}</small>`
    : options.title_reply;

  const fields = options.fields ?? authorFields(this, typed, needsName);
  const text = `<textarea id="comment" name="comment" cols="45" rows="8" maxlength="65525" required>
${escapeText(typed.comment ?? '')}</textarea>`;
  const form = `<form${attributes({ action: `${found.link}#respond`, id: options.id_form, class: options.class_form })} method="post">
${options.comment_notes_before}
${options.comment_field ?? field('comment', say(this, 'Comment|noun'), true, text)}
${options.comment_notes_after}${Object.values(fields).join('\n')}
<p class="form-submit"><input${attributes({ type: 'submit', id: 'submit', class: options.class_submit, value: options.label_submit })} />
<input type="hidden" name="comment_post_ID" value="${found.id}" />
<input type="hidden" name="comment_parent" value="${parent?.id ?? 0}" /></p></form>`;

  const notice = refused
    ? `<p class="comment-error" role="alert">${escapeText(refused.message ?? '')}</p>`
    : asked.has('unapproved') &&
      `<p class="comment-awaiting-moderation" role="status">${say(this, 'Your comment is awaiting moderation.')}</p>`;
  // Nobody is logged in at a frontend, so those who may comment do it on WordPress.
  const login = `${page.site.addresses.wordpress}/wp-login.php`;
  const mustLogIn = say(this, 'You must be <a href="%s">logged in</a> to post a comment.').replace('%s', () => login);
  return markup(`<div${attributes({ id: 'respond', class: options.class_container })}>
${options.title_reply_before}${title}${options.title_reply_after}
${notice || ''}${needsLogin && !refused ? `<p class="must-log-in">${mustLogIn}</p>` : form}
</div>`);
}

function authorFields(wp: Stateful, typed: Record<string, string>, needsName: boolean): Record<string, string> {
  const input = (name: string, label: string, required: boolean, own: object) => {
    const value = escapeText(typed[name] ?? '');
    const control = `<input${attributes({ id: name, name, ...own, required: required && '' })} value="${value}" />`;
    return field(name, label, required, control);
  };
  return {
    author: input('author', say(wp, 'Name'), needsName, { type: 'text', maxlength: 245, autocomplete: 'name' }),
    email: input('email', say(wp, 'Email'), needsName, { type: 'email', maxlength: 100, autocomplete: 'email' }),
    url: input('url', say(wp, 'Website'), false, { type: 'url', maxlength: 200, autocomplete: 'url' }),
  };
}

function field(name: string, label: string, required: boolean, control: string): string {
  const mark = required ? ' <span class="required" aria-hidden="true">*</span>' : '';
  return `<p class="comment-form-${name}"><label for="${name}">${label}${mark}</label> ${control}</p>`;
}
