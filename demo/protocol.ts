export interface Settings {
  /** The path that WordPress is installed below: empty, or like `/blog`. */
  base: string;
  plugins: { slug: string; folder: string }[];
  constants: Record<string, string | number | boolean>;
}

export interface Site {
  url: string;
  admin: { url: string; username: string; password: string };
  pid: number;
}

/** What the process that hosts WordPress does for its parent. */
export interface Commands {
  boot(settings: Settings): Promise<Site>;
  php(code: string): Promise<unknown>;
  writeFile(path: string, contents: string | Uint8Array): Promise<void>;
  offline(): Promise<void>;
  online(): Promise<void>;
}

export interface Call {
  id: number;
  command: keyof Commands;
  args: unknown[];
}

export type Reply = { id: number; value: unknown } | { id: number; error: string };
