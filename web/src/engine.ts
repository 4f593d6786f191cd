// Keeps a Worker running, and replaces one that has failed or no longer answers.

import type { FromWorker, StoredFile, ToWorker } from "./messages";

/** What Esc gives a Worker before it is replaced. A new one starts in the rest of the second. */
const PATIENCE_MS = 600;
const PLACE = "bang-record";
const FIRST_SCREEN = "";

interface Place {
  fragment: string;
  record: string | undefined;
}

export interface Listener {
  hear(message: FromWorker): void;
  /** The new Worker knows nothing of the screen. */
  hasRestarted(): void;
  /** Not even t0 opens. */
  givesUp(why: string): void;
}

/** A Worker, or the same script in the page itself. */
interface Runner {
  port: Pick<MessagePort, "postMessage" | "onmessage">;
  stop(): void;
}

function inWorker(script: string, onRefusal: () => void): Runner {
  const worker = new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
  worker.onerror = onRefusal;
  // Its first message shows that it runs.
  worker.addEventListener("message", () => (worker.onerror = null), { once: true });
  return { port: worker as unknown as MessagePort, stop: () => worker.terminate() };
}

/** A site's policy may refuse the Worker. Here, long work holds up the page until it meets a limit. */
function inPage(script: string): Runner {
  const { port1, port2 } = new MessageChannel();
  globalThis.bangPort = port2;
  document.head.append(Object.assign(document.createElement("script"), { textContent: script }));
  return { port: port1, stop: () => port1.close() };
}

function fragment(): string {
  return location.hash.slice(1);
}

/** It outlasts a reload, unless the address asks for something else by then. */
function recordOfTab(): string | undefined {
  try {
    const place: Place | null = JSON.parse(sessionStorage.getItem(PLACE) ?? "null");
    return place?.fragment === fragment() ? place.record : undefined;
  } catch {
    return undefined;
  }
}

export class Engine {
  private runner: Runner;
  private hasWorkers = true;
  private hasAskedToPersist = false;
  private record = recordOfTab();
  private unstored: StoredFile[] = [];
  /** Numbers of messages to this Worker: the last one, the user's last one, and the last whose effect is stored. */
  private messages = { sent: 0, acted: 0, stored: 0 };
  private deadline: ReturnType<typeof setTimeout> | undefined;
  /** Since the user last did something. */
  private failures = 0;

  constructor(
    private readonly script: string,
    private readonly packed: Uint8Array<ArrayBuffer>,
    private readonly listener: Listener,
  ) {
    this.runner = this.start(fragment());
    addEventListener("hashchange", () => {
      if (fragment()) this.act({ kind: "follow", fragment: fragment() });
    });
    addEventListener("focus", () => this.send({ kind: "refresh" }));
    addEventListener("beforeunload", (event) => {
      // The browser then asks before it leaves, and meanwhile the Worker stores the last keys.
      if (this.unstored.length > 0 || this.messages.acted > this.messages.stored) event.preventDefault();
    });
  }

  send(message: ToWorker): void {
    if (message.kind !== "ping") this.messages.sent += 1;
    this.runner.port.postMessage(message);
  }

  /** Sends what the user has done. */
  act(message: ToWorker): void {
    this.failures = 0;
    this.send(message);
    this.messages.acted = this.messages.sent;
    if (message.kind === "key" && message.name === "esc" && this.hasWorkers) {
      this.send({ kind: "ping" });
      const notice = "The work was cancelled by starting again from the stored work.";
      this.deadline ??= setTimeout(() => this.restart(notice), PATIENCE_MS);
    }
  }

  private start(fragment: string): Runner {
    const withoutWorker = (): void => {
      this.stop();
      this.hasWorkers = false;
      this.runner = this.start(fragment);
      this.listener.hasRestarted();
    };
    let runner: Runner | undefined;
    try {
      runner = this.hasWorkers ? inWorker(this.script, withoutWorker) : undefined;
    } catch {
      this.hasWorkers = false;
    }
    runner ??= inPage(this.script);
    runner.port.onmessage = ({ data }: MessageEvent<FromWorker>) => this.hear(data);
    const { packed, record, unstored } = this;
    runner.port.postMessage({ kind: "start", packed, address: location.href, fragment, record, unstored });
    return runner;
  }

  private stop(): void {
    this.stopWaiting();
    this.messages = { sent: 0, acted: 0, stored: 0 };
    this.runner.port.onmessage = null;
    this.runner.stop();
  }

  private stopWaiting(): void {
    clearTimeout(this.deadline);
    this.deadline = undefined;
  }

  private restart(notice: string): void {
    this.stop();
    this.runner = this.start("");
    this.listener.hasRestarted();
    this.send({ kind: "warn", text: notice });
  }

  private hear(message: FromWorker): void {
    if (message.kind === "pong") this.stopWaiting();
    else if (message.kind === "failed") this.recover(message.why);
    else if (message.kind === "stored") this.remember(message);
    else this.listener.hear(message);
  }

  private recover(cause: string): void {
    const why = /call stack|recursion/i.test(cause) ? "something nests deeper than the browser can follow, which is about 1,000 levels" : cause;
    this.failures += 1;
    if (this.failures === 1) {
      this.restart(`bang stopped, and has started again from the stored work: ${why}.`);
    } else if (this.failures === 2) {
      this.record = FIRST_SCREEN;
      this.restart(`bang stopped, and has started again with t0; your work is under o. The cause: ${why}.`);
    } else {
      this.stop();
      this.listener.givesUp(why);
    }
  }

  /** Safari, for one, clears the storage of a site that is not visited for a week. */
  private async askToPersist(): Promise<void> {
    this.hasAskedToPersist = true;
    const isKept = await navigator.storage?.persist?.().catch(() => false);
    if (!isKept) this.send({ kind: "impermanent" });
  }

  private remember({ record, unstored, messages }: Extract<FromWorker, { kind: "stored" }>): void {
    this.messages.stored = messages;
    this.record = record ?? this.record;
    this.unstored = unstored;
    if (record && !this.hasAskedToPersist) void this.askToPersist();
    try {
      sessionStorage.setItem(PLACE, JSON.stringify({ fragment: fragment(), record: this.record }));
    } catch {
      // A reload then opens the latest work of any tab.
    }
  }
}
