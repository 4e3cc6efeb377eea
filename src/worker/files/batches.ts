// The files that problems name, in IndexedDB, which the page and all its workers can read.

/** The files of one drop, by their paths. A batch never changes, so undo only has to remember names. */
export type Batch = ReadonlyMap<string, Uint8Array>;

/** A problem's files. Those of a later batch hide those of an earlier one. */
export interface FileSet {
  readonly batches: readonly string[];
  /** Where the problem's own text stands among them. */
  readonly path: string;
  /** The gallery entry whose files lie beneath all batches. */
  readonly gallery?: string;
}

/** What a worker is sent. */
export interface Parcel extends FileSet {
  /** The batches that the browser refused to store. */
  readonly unstored?: ReadonlyMap<string, Batch>;
  /** The addresses of the gallery's files, by path. */
  readonly served?: ReadonlyMap<string, string>;
}

export const NO_PARCEL: Parcel = { batches: [], path: 'problem.json' };

const DATABASE = 'atlas-planner';
const STORE = 'batches';

async function transact<T>(
  mode: IDBTransactionMode,
  act: (store: IDBObjectStore) => IDBRequest<T>,
): Promise<T> {
  const database = await new Promise<IDBDatabase>((resolve, reject) => {
    const opening = indexedDB.open(DATABASE, 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = () => reject(opening.error);
  });
  return new Promise<T>((resolve, reject) => {
    const transaction = database.transaction(STORE, mode);
    const request = act(transaction.objectStore(STORE));
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  }).finally(() => database.close());
}

/** False if the browser refused. */
export function writeBatch(name: string, batch: Batch): Promise<boolean> {
  return transact('readwrite', (store) => store.put(batch, name)).then(
    () => true,
    () => false,
  );
}

export async function deleteBatches(isUnwanted: (name: string) => boolean): Promise<void> {
  const names = await transact('readonly', (store) => store.getAllKeys());
  for (const name of names.map(String).filter(isUnwanted))
    await transact('readwrite', (store) => store.delete(name));
}

/** What is no longer stored, or does not arrive, is left out, and so is reported as missing. */
export async function readBatches({ batches, unstored, served }: Parcel): Promise<Batch> {
  const read = async (name: string): Promise<Batch | undefined> =>
    unstored?.get(name) ?? transact<Batch>('readonly', (store) => store.get(name)).catch(() => undefined);
  const download = async ([path, address]: [string, string]): Promise<Batch | undefined> => {
    const response = await fetch(address).catch(() => null);
    return response?.ok ? new Map([[path, new Uint8Array(await response.arrayBuffer())]]) : undefined;
  };
  return new Map(
    (await Promise.all([...[...(served ?? [])].map(download), ...batches.map(read)])).flatMap((batch) => [
      ...(batch ?? []),
    ]),
  );
}
