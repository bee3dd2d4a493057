// These packages' own declarations import each other without file extensions, which Node's module resolution
// cannot follow. This is the part of them that the demo uses.

declare module '@php-wasm/node' {
  interface Stream {
    path?: string;
  }

  export interface EmscriptenModule {
    FS: { streams: (Stream | null)[]; close(stream: Stream): void };
  }

  export function loadNodeRuntime(
    version: string,
    options: { emscriptenOptions: { processId: number; preRun: ((module: EmscriptenModule) => void)[] } },
  ): Promise<number>;
}

declare module '@php-wasm/universal' {
  export interface PHPRunOptions {
    scriptPath: string;
    relativeUri?: string;
    method?: string;
    headers?: Record<string, string>;
    body?: Uint8Array;
    $_SERVER?: Record<string, string>;
  }

  export interface StreamedPHPResponse {
    readonly finished: Promise<void>;
  }

  export class PHPResponse {
    static fromStreamedResponse(response: StreamedPHPResponse): Promise<PHPResponse>;
    readonly httpStatusCode: number;
    readonly headers: Record<string, string[]>;
    readonly bytes: Uint8Array;
    readonly text: string;
    readonly errors: string;
  }

  export class PHP {
    constructor(runtime: number);
    addEventListener(event: 'request.end', listener: () => void): void;
    setSapiName(name: string): Promise<void>;
    runStream(options: PHPRunOptions): Promise<StreamedPHPResponse>;
    isFile(path: string): boolean;
    mkdir(path: string): void;
    readFileAsBuffer(path: string): Uint8Array;
    writeFile(path: string, contents: string | Uint8Array): void;
  }

  export function setPhpIniEntries(php: PHP, entries: Record<string, string | number>): Promise<void>;
  export function inferMimeType(path: string): string;
}
