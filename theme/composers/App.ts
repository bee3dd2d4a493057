import { Composer } from 'wp-node';

/** Public methods become variables. One runs only if the view uses it. */
export default class App extends Composer {
  static views = ['sections.*'];

  siteName() {
    return this.wp.bloginfo('name');
  }

  tagline() {
    return this.wp.bloginfo('description');
  }
}
