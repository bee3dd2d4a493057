import { type EmscriptenModule, loadNodeRuntime } from '@php-wasm/node';
import { PHP, setPhpIniEntries } from '@php-wasm/universal';

const INI = {
  display_errors: 0,
  html_errors: 0,
  // By default compiled scripts are cached in files, and read back on each request. Memory is much faster.
  'opcache.file_cache': '',
  'opcache.file_cache_only': 0,
  'opcache.max_accelerated_files': 4000,
  'opcache.memory_consumption': 96,
  'opcache.revalidate_freq': 0,
};

/** PHP in WebAssembly, set up to answer any number of requests quickly. */
export async function createInterpreter(): Promise<PHP> {
  let runtime: EmscriptenModule;
  const preRun = (module: EmscriptenModule) => {
    runtime = module;
  };
  const php = new PHP(await loadNodeRuntime('8.3', { emscriptenOptions: { processId: 1, preRun: [preRun] } }));
  php.addEventListener('request.end', () => closeLeakedStreams(runtime));

  // OPcache switches itself off under a server API that it does not know, such as the default, "wasm".
  await php.setSapiName('cli-server');
  await setPhpIniEntries(php, INI);
  return php;
}

/** php-wasm opens its output streams anew for each request and leaves them open, until no descriptors are left. */
function closeLeakedStreams({ FS }: EmscriptenModule): void {
  for (const stream of FS.streams.slice(3)) {
    if (stream?.path?.startsWith('/request/std')) FS.close(stream);
  }
}
