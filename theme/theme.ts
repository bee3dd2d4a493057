import { defineTheme } from 'wp-node';

export default defineTheme({
  menus: { primary: 'Primary navigation' },
  sidebars: { primary: 'Sidebar', footer: 'Footer' },

  // Stock WordPress shows its date format only to an Application Password. Without one or the plugin, state it here.
  options: { date_format: 'F j, Y' },
});
