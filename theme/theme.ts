import { defineTheme } from 'wp-node';

export default defineTheme({
  // Stock WordPress shows its date format only to an Application Password. Without one, state it here.
  options: { date_format: 'F j, Y' },
});
