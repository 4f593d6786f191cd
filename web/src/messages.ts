// What the page and its Worker say to each other.

/** Goes on to the UI as JSON. `src/tui/page/input.rs` has the same types. */
export type ForUi =
  | { kind: "resize"; columns: number; rows: number; touch: boolean }
  | { kind: "follow"; fragment: string }
  | { kind: "warn"; text: string }
  | { kind: "say"; text: string }
  | { kind: "impermanent" }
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
  /** The record that this tab had open. It is empty for the first screen. */
  record: string | undefined;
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
  /** `messages` counts those from the page whose effect is stored now. */
  | { kind: "stored"; record: string | undefined; unstored: StoredFile[]; messages: number }
  | { kind: "download"; name: string; text: string }
  | { kind: "copy"; text: string }
  | { kind: "pick" }
  | { kind: "pong" }
  | { kind: "failed"; why: string };

/** Where the UI runs in the page itself, this takes the place of the Worker's own scope. */
declare global {
  var bangPort: MessagePort | undefined;
}

export function describe(error: unknown): string {
  return error instanceof Error ? error.message || error.name : String(error);
}
