import { defineTheme } from 'wp-node';

// WordPress would make each widget a list item.
const widgets = { before_widget: '<div id="%1$s" class="widget %2$s">', after_widget: '</div>' };

export default defineTheme({
  semantics: 'php',
  // A stylesheet of up to 20 KB goes into the page itself, which can then be shown at once.
  styles: { inline: 20_000 },
  menus: { primary: 'Primary navigation' },
  sidebars: { primary: { name: 'Sidebar', ...widgets }, footer: { name: 'Footer', ...widgets } },

  // Stock WordPress shows its date format only to an Application Password. Without one or the plugin, state it here.
  options: { date_format: 'F j, Y' },
});
