/** Browser storage that may be blocked, full or written by another release, and still never throws. */

type Area = 'localStorage' | 'sessionStorage';

const PREFIX = 'atlas-planner/';
const VERSION = 1;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Null for an item that is absent, damaged or of another version. Such an item is left as it is. */
export function readItem(area: Area, key: string): Record<string, unknown> | null {
  try {
    const item: unknown = JSON.parse(globalThis[area].getItem(PREFIX + key) ?? 'null');
    return isRecord(item) && item.version === VERSION ? item : null;
  } catch {
    return null;
  }
}

/** False if the browser refused. */
export function writeItem(area: Area, key: string, item: object): boolean {
  try {
    globalThis[area].setItem(PREFIX + key, JSON.stringify({ version: VERSION, ...item }));
    return true;
  } catch {
    return false;
  }
}

/** Only for a key that `listItems` gave. */
export function removeItem(area: Area, key: string): void {
  globalThis[area].removeItem(PREFIX + key);
}

/** The keys that begin with `folder`. */
export function listItems(area: Area, folder: string): string[] {
  try {
    const storage = globalThis[area];
    return Array.from({ length: storage.length }, (_, i) => storage.key(i) ?? '')
      .filter((key) => key.startsWith(PREFIX + folder))
      .map((key) => key.slice(PREFIX.length));
  } catch {
    return [];
  }
}
