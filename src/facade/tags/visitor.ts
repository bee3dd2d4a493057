// Every visitor is logged out, because pages are shared.

/** False: every visitor is logged out. */
export function is_user_logged_in(): boolean {
  return false;
}

/** False: every visitor is logged out. */
export function current_user_can(_capability: string, ..._args: unknown[]): boolean {
  return false;
}

/** 0: every visitor is logged out. */
export function get_current_user_id(): number {
  return 0;
}

/** Nothing: a visitor may not edit posts. */
export function edit_post_link(..._args: unknown[]): '' {
  return '';
}

/** Null: a visitor may not edit posts. */
export function get_edit_post_link(..._args: unknown[]): null {
  return null;
}

/** False: the Customizer previews WordPress's own pages. */
export function is_customize_preview(): boolean {
  return false;
}
