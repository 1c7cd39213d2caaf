import type { Bucket, FarFetch, UploadOptions } from './index.js';

export type UploadState =
  /** It is being read, or waits for its turn or for another tab. */
  | 'waiting'
  | 'sending'
  /** A request has failed. Once the server has answered for one file, each has five minutes to recover. */
  | 'reconnecting'
  | 'paused'
  /** It was stored before a reload, and goes on when its file is added again. */
  | 'needs-file'
  | 'done'
  | 'failed';

/** One file of a queue. It is frozen, and replaced when it changes. */
export interface UploadItem {
  readonly id: string;
  /** The file's path within the folder that was picked, or else its name. */
  readonly path: string;
  readonly size: number;
  /** While it is `sending`, the bytes that have left. Otherwise, those that the server has confirmed. */
  readonly loaded: number;
  readonly state: UploadState;
  /** Why it has `failed`. */
  readonly error: unknown;
  /** In a bucket, once `sign` has given one. */
  readonly key: string | undefined;
  /** By tus, once the upload has been created. */
  readonly uploadURL: string | undefined;
}

export interface QueueProgress {
  readonly loaded: number;
  readonly total: number;
  /** From 0 to 100. */
  readonly percent: number;
}

/** The part of `localStorage` that a queue uses. */
export interface QueueStorage {
  getItem(key: string): string | null | undefined;
  setItem(key: string, value: string): unknown;
  removeItem(key: string): unknown;
}

/** Options of each file's `upload()`. */
export type FileOptions = Omit<UploadOptions, 'uploadURL'>;

export interface QueueOptions extends FileOptions {
  /**
   * Keeps the items over a reload. Without it, nothing is kept. `() => localStorage` also works where
   * naming it throws, as when it is blocked or on a server.
   */
  storage?: QueueStorage | (() => QueueStorage | undefined) | null | undefined;
  /** Keeps the records of queues, and of users, apart. Default: the URL of the target. */
  name?: string | undefined;
  /** The most files in flight. Default 3. */
  parallel?: number | undefined;
}

/** A list of files that are uploaded by tus or to a bucket, and go on after a pause or a reload. */
export class UploadQueue {
  /** Throws a `TypeError` that names a bad argument, as its methods do. */
  constructor(
    client: Pick<FarFetch, 'upload' | 'cancelUpload'>,
    target: string | URL | Omit<Bucket, 'uploadId' | 'key'>,
    options?: QueueOptions,
  );

  /** The same frozen array until something changes. */
  readonly items: readonly UploadItem[];
  /** Over all items. The same frozen object until something changes. */
  readonly progress: QueueProgress;

  /** Calls `listener` now and after changes, and gives the function that ends that. It needs no `this`. */
  readonly subscribe: (listener: (items: readonly UploadItem[]) => void) => () => void;

  /**
   * A file with the path, the bytes and the `metadata` of an item continues that item, and is not sent
   * again if that is done. The server gets its path as the metadata `relativePath`.
   *
   * Digests, and the locks by which tabs take turns, need HTTPS or localhost. Elsewhere a finished
   * file is sent again. After a reload, an unfinished item with no digest takes the next file with
   * its path and size, and `upload()` still checks the bytes. If the server refuses what was kept,
   * the file starts anew.
   */
  add(files: Blob | Iterable<Blob> | FileList, options?: FileOptions): void;

  /**
   * Stops an item, or all. One whose last bytes have left may still become `done`.
   *
   * A tus server cannot prove that it took a file whose last answer was never seen, so such a file
   * gets up to two seconds. Adding the file again resumes a paused item too.
   */
  pause(id?: string): void;
  /** Goes on with an item that is paused or has failed, or with all. */
  resume(id?: string): void;
  /**
   * Removes an item, or all, and deletes from the server what is unfinished. It never rejects, and
   * gives `false` if an upload could not be deleted.
   */
  cancel(id?: string): Promise<boolean>;
  /** Forgets the items that are done, so that their files would be sent again. */
  clear(): void;
  /** Resolves when nothing is waiting, sending or reconnecting. */
  settled(): Promise<void>;
}
