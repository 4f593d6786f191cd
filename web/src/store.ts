// The files in IndexedDB, which all tabs share.

import type { StoredFile } from "./messages";

const FILES = "files";
/** A browser that has not opened the database by then may be waiting for the user's consent. */
const PATIENCE_MS = 5000;

/** Each write has a higher serial number than all before it. */
interface Row extends StoredFile {
  serial: number;
}

function result<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

function open(): Promise<IDBDatabase> {
  const request = indexedDB.open("bang", 1);
  request.onupgradeneeded = () => {
    request.result.createObjectStore(FILES, { keyPath: "path" }).createIndex("serial", "serial");
  };
  const tooLate = new Promise<never>((_, reject) => {
    setTimeout(() => reject(new Error("its storage does not answer")), PATIENCE_MS);
  });
  return Promise.race([result(request), tooLate]);
}

export class Store {
  private database: IDBDatabase | undefined;
  private seen = 0;
  private readonly unwritten = new Map<string, StoredFile>();
  private readonly otherTabs = new BroadcastChannel("bang");

  /** `onNews` is called when another tab has written something. */
  constructor(onNews: () => void) {
    this.otherTabs.onmessage = onNews;
  }

  /** Files to write, as soon as that works. */
  add(files: StoredFile[]): void {
    files.forEach((file) => this.unwritten.set(file.path, file));
  }

  unstored(): StoredFile[] {
    return [...this.unwritten.values()];
  }

  /**
   * Loads what other tabs have written, lets `change` add files, and writes those.
   * It is one transaction, so no other tab comes between.
   */
  async exchange(load: (file: StoredFile) => void, change: () => void): Promise<void> {
    try {
      this.database ??= await open();
      const transaction = this.database.transaction(FILES, "readwrite");
      const ended = new Promise<DOMException | null>((resolve) => {
        transaction.oncomplete = () => resolve(null);
        transaction.onabort = () => resolve(transaction.error ?? new DOMException("the write was given up"));
      });
      const files = transaction.objectStore(FILES);
      const newer: Row[] = await result(files.index("serial").getAll(IDBKeyRange.lowerBound(this.seen, true)));
      newer.filter((row) => !this.unwritten.has(row.path)).forEach(load);
      let serial = (this.seen = newer.at(-1)?.serial ?? this.seen);
      change();
      this.unwritten.forEach((file) => files.put({ ...file, serial: ++serial }));
      const error = await ended;
      if (error) throw error;
      this.seen = serial;
      if (this.unwritten.size > 0) this.otherTabs.postMessage(null);
      this.unwritten.clear();
    } catch (error) {
      this.database?.close();
      this.database = undefined;
      throw error;
    }
  }
}
