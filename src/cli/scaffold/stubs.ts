export function composerStub(className: string, views: string[]): string {
  const binding = views.length > 0 ? `  static views = [${views.map((view) => `'${view}'`).join(', ')}];\n\n` : '';
  return `import { Composer } from 'wp-node';

export default class ${className} extends Composer {
${binding}  async with() {
    return {
      // recent: await this.wp.get_posts({ numberposts: 5 }),
    };
  }
}
`;
}

export function viewStub(className: string): string {
  return `<div class="${className}">
</div>
`;
}

export function componentStub(className: string): string {
  return `{% props title="" %}

<div {{ attributes.merge({ class: "${className}" }) }}>
  {% if title %}<h2>{{ title }}</h2>{% endif %}
  {{ slot }}
</div>
`;
}

export function blockStub(block: string, className: string): string {
  const element = block === 'core/quote' ? 'blockquote' : 'div';
  return `{# Renders each ${block} block. It has attributes, content (inside the block's outer element), html and post. #}
<${element} class="${className} {{ attributes.className }}">{{ content }}</${element}>
`;
}

export const PROVIDER_STUB = `import { defineProvider } from 'wp-node';

export default defineProvider({
  register(app) {
    // app.provide('name', () => service);
  },

  boot(app) {
    // Every provider has registered by now. Use app.views and app.routes here.
  },
});
`;
