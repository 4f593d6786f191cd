// What the page and its Worker say to each other.

/** Goes on to the UI as JSON. `src/tui/page/input.rs` has the same types. */
export type ForUi =
  | { kind: "resize"; columns: number; rows: number }
  | { kind: "follow"; fragment: string }
  | { kind: "warn"; text: string }
  | { kind: "unstored"; why: string | null }
  | { kind: "key"; name: string }
  | { kind: "text"; text: string }
  | { kind: "paste"; text: string }
  | { kind: "click"; column: number; row: number }
  | { kind: "scroll"; column: number; row: number; rows: number };

export interface StoredFile {
  path: string;
  /** A removed file has none. */
  bytes: Uint8Array | undefined;
  modified: number;
}

export interface Start {
  kind: "start";
  /** The WebAssembly, gzipped. */
  packed: Uint8Array<ArrayBuffer>;
  address: string;
  fragment: string;
  bookmark: string | undefined;
  /** What an earlier Worker could not store. */
  unstored: StoredFile[];
}

export type ToWorker =
  | ForUi
  | Start
  | { kind: "file"; name: string; bytes: Uint8Array }
  /** Another tab may have stored something. */
  | { kind: "refresh" }
  | { kind: "ping" };

export type FromWorker =
  | { kind: "frame"; codes: string; text: string; isTyping: boolean }
  | { kind: "stored"; bookmark: string | undefined; unstored: StoredFile[] }
  | { kind: "download"; name: string; text: string }
  | { kind: "copy"; text: string }
  | { kind: "pick" }
  | { kind: "pong" }
  | { kind: "failed"; why: string };

export function describe(error: unknown): string {
  return error instanceof Error ? error.message || error.name : String(error);
}
