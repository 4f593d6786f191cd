// Keeps a Worker running, and replaces one that has failed or no longer answers.

import type { FromWorker, StoredFile, ToWorker } from "./messages";

/** What Esc gives a Worker before it is replaced. A new one starts in the rest of the second. */
const PATIENCE_MS = 600;
const PLACE = "bang-place";
/** The bookmark of t0. */
const START = '"start"';

interface Place {
  fragment: string;
  bookmark: string | undefined;
}

export interface Listener {
  hear(message: FromWorker): void;
  /** The new Worker knows nothing of the screen. */
  hasRestarted(): void;
  /** Not even t0 opens. */
  givesUp(why: string): void;
}

function fragment(): string {
  return location.hash.slice(1);
}

/** It outlasts a reload, unless the address asks for something else by then. */
function bookmarkOfTab(): string | undefined {
  try {
    const place: Place | null = JSON.parse(sessionStorage.getItem(PLACE) ?? "null");
    return place?.fragment === fragment() ? place.bookmark : undefined;
  } catch {
    return undefined;
  }
}

export class Engine {
  private worker: Worker;
  private bookmark = bookmarkOfTab();
  private unstored: StoredFile[] = [];
  private deadline: ReturnType<typeof setTimeout> | undefined;
  /** Since the user last did something. */
  private failures = 0;

  constructor(
    private readonly script: string,
    private readonly packed: Uint8Array<ArrayBuffer>,
    private readonly listener: Listener,
  ) {
    this.worker = this.start(fragment());
    addEventListener("hashchange", () => {
      if (fragment()) this.act({ kind: "follow", fragment: fragment() });
    });
    addEventListener("focus", () => this.send({ kind: "refresh" }));
    addEventListener("beforeunload", (event) => {
      if (this.unstored.length > 0) event.preventDefault();
    });
  }

  send(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  /** Sends what the user has done. */
  act(message: ToWorker): void {
    this.failures = 0;
    this.send(message);
    if (message.kind === "key" && message.name === "esc") {
      this.send({ kind: "ping" });
      const notice = "The work was cancelled by starting again from the autosave.";
      this.deadline ??= setTimeout(() => this.restart(notice), PATIENCE_MS);
    }
  }

  private start(fragment: string): Worker {
    const worker = new Worker(URL.createObjectURL(new Blob([this.script], { type: "text/javascript" })));
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.hear(data);
    const { packed, bookmark, unstored } = this;
    worker.postMessage({ kind: "start", packed, address: location.href, fragment, bookmark, unstored });
    return worker;
  }

  private stop(): void {
    this.stopWaiting();
    this.worker.onmessage = null;
    this.worker.terminate();
  }

  private stopWaiting(): void {
    clearTimeout(this.deadline);
    this.deadline = undefined;
  }

  private restart(notice: string): void {
    this.stop();
    this.worker = this.start("");
    this.listener.hasRestarted();
    this.send({ kind: "warn", text: notice });
  }

  private hear(message: FromWorker): void {
    if (message.kind === "pong") this.stopWaiting();
    else if (message.kind === "failed") this.recover(message.why);
    else if (message.kind === "stored") this.remember(message.bookmark, message.unstored);
    else this.listener.hear(message);
  }

  private recover(cause: string): void {
    const why = /call stack|recursion/i.test(cause) ? "something nests deeper than the browser can follow, which is about 1,000 levels" : cause;
    this.failures += 1;
    if (this.failures === 1) {
      this.restart(`bang stopped, and has started again from the autosave: ${why}.`);
    } else if (this.failures === 2) {
      this.bookmark = START;
      this.restart(`bang stopped, and has started again with t0; the autosave is under o. The cause: ${why}.`);
    } else {
      this.stop();
      this.listener.givesUp(why);
    }
  }

  private remember(bookmark: string | undefined, unstored: StoredFile[]): void {
    this.bookmark = bookmark ?? this.bookmark;
    this.unstored = unstored;
    try {
      sessionStorage.setItem(PLACE, JSON.stringify({ fragment: fragment(), bookmark: this.bookmark }));
    } catch {
      // A reload then opens the latest work of any tab.
    }
  }
}
