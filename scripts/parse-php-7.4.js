// Fails if a PHP file below the given folder uses syntax that PHP 7.4 lacks.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadNodeRuntime } from '@php-wasm/node';
import { PHP } from '@php-wasm/universal';

const PARSE = `<?php
try {
    token_get_all(file_get_contents('/source.php'), TOKEN_PARSE);
} catch (CompileError $error) {
    echo $error->getLine(), ': ', $error->getMessage();
}`;

const [folder] = process.argv.slice(2);
const php = new PHP(await loadNodeRuntime('7.4', { emscriptenOptions: { processId: 1 } }));
let failed = false;

for (const name of readdirSync(folder, { recursive: true }).filter((path) => path.endsWith('.php'))) {
  php.writeFile('/source.php', readFileSync(join(folder, name)));
  const { text } = await php.run({ code: PARSE });
  if (text) console.error(`${join(folder, name)}:${text} (PHP 7.4)`);
  failed ||= text !== '';
}
process.exit(failed ? 1 : 0);
