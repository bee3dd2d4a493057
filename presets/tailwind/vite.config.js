import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import tailwindcss from '@tailwindcss/vite';
import { defineConfig } from 'vite';

const inTheme = (path) => join(import.meta.dirname, path);

/** Leaves the dev server's address in public/hot while it runs, where `wp-node dev` finds it. */
const hotFile = {
  name: 'hot-file',
  configureServer({ httpServer, config }) {
    const remove = () => rmSync(inTheme('public/hot'), { force: true });
    httpServer?.once('close', remove).once('listening', () => {
      config.server.origin = `http://localhost:${httpServer.address().port}`;
      writeFileSync(inTheme('public/hot'), config.server.origin);
      process.once('exit', remove).once('SIGINT', () => process.exit());
    });
  },
};

export default defineConfig({
  base: './',
  publicDir: false,
  plugins: [tailwindcss(), hotFile],
  build: {
    outDir: 'public/build',
    manifest: true,
    rollupOptions: { input: ['resources/app.css', 'resources/app.js'].map(inTheme) },
  },
});
