// Holds the whole UI. It runs in a Worker where it may, so that the page stays alive whatever a term does.

import init, * as bang from "../generated/bang.js";
import { failed, link, port, soon, startSlice, tell } from "./host";
import { describe, type ForUi, type Start, type StoredFile, type ToWorker } from "./messages";
import { Store } from "./store";

/** Storing takes no more than this part of the time. */
const STORING_SHARE = 0.1;

const store = new Store(() => void started?.then(turn));
let started: Promise<void> | undefined;
let isFrameDue = false;
let nextTurn: ReturnType<typeof setTimeout> | undefined;
let isStoring = false;
let hasChanged = false;
/** The page's messages that the UI has got, and those that it has dealt with. */
const messages = { received: 0, handled: 0 };

/** Without these two, a job cannot pause, and runs to its end. */
function allowPauses(): boolean {
  if ("Suspending" in WebAssembly) return true;
  Object.assign(WebAssembly, {
    Suspending: function () {
      return () => undefined;
    },
    promising: (job: (number: number) => void) => async (number: number) => job(number),
  });
  return false;
}

function load(file: StoredFile): void {
  bang.load(file.path, file.bytes, file.modified);
}

function give(message: ForUi): void {
  bang.receive(JSON.stringify(message));
}

function turn(): void {
  startSlice();
  const wait = bang.turn();
  clearTimeout(nextTurn);
  if (wait !== 0) messages.handled = messages.received;
  if (wait === 0) soon(turn);
  else if (wait !== undefined) nextTurn = setTimeout(turn, wait);
  drawSoon();
  void keepStoring();
}

function drawSoon(): void {
  if (isFrameDue) return;
  isFrameDue = true;
  soon(() => {
    isFrameDue = false;
    bang.draw();
  });
}

async function keepStoring(): Promise<void> {
  hasChanged = true;
  if (isStoring) return;
  isStoring = true;
  while (hasChanged) {
    await new Promise<void>(soon);
    hasChanged = false;
    const busy = await storeOnce();
    await new Promise((resolve) => setTimeout(resolve, busy / STORING_SHARE));
  }
  isStoring = false;
}

/** Gives the milliseconds for which it kept the UI busy. */
async function storeOnce(): Promise<number> {
  let record: string | undefined;
  let busy = 0;
  let handled = 0;
  const change = (): void => {
    const before = performance.now();
    handled = messages.handled;
    record = bang.store();
    store.add(link.changed.splice(0));
    busy = performance.now() - before;
  };
  try {
    await store.exchange(load, change);
    give({ kind: "unstored", why: null });
  } catch (error) {
    change();
    const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
    give({ kind: "unstored", why: isFull ? "its storage is full" : describe(error).replace(/\.$/, "") });
  }
  tell({ kind: "stored", record, unstored: store.unstored(), messages: handled });
  drawSoon();
  return busy;
}

async function start({ packed, address, fragment, record, unstored }: Start): Promise<void> {
  const canPause = allowPauses();
  // From a file, WebKit refuses to read a Blob in a Worker.
  const unpacked = new Response(packed).body?.pipeThrough(new DecompressionStream("gzip"));
  const files = [...unstored];
  store.add(unstored);
  // If that fails, the first attempt to store says why.
  const loaded = store.exchange((file) => files.push(file), () => undefined).catch(() => undefined);
  await init({ module_or_path: new Response(unpacked, { headers: { "Content-Type": "application/wasm" } }) });
  await loaded;
  files.forEach(load);
  link.address = address;
  link.runJob = (job) => void Promise.resolve(bang.run_job(job)).then(turn);
  bang.start(fragment, record, canPause);
}

function receive(message: Exclude<ToWorker, Start | { kind: "ping" }>): void {
  messages.received += 1;
  if (message.kind === "file") bang.open_file(message.name, message.bytes);
  else if (message.kind !== "refresh") give(message);
  turn();
}

port.onmessage = ({ data: message }: MessageEvent<ToWorker>) => {
  if (message.kind === "start") started = start(message).catch((error) => new Promise(() => failed(describe(error))));
  else if (message.kind === "ping") tell({ kind: "pong" });
  else void started?.then(() => receive(message));
};
tell({ kind: "pong" });
addEventListener("error", (event) => failed(event.message));
addEventListener("unhandledrejection", (event) => failed(describe(event.reason)));
