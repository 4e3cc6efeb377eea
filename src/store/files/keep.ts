import { deleteBatches, writeBatch, type Batch } from '../../worker/files/batches.ts';
import { useDocument } from '../document/document.ts';
import { confirmAction } from '../notices.ts';
import { listDrafts } from '../saved/drafts.ts';
import { unstored } from './state.ts';

/** Files that no saved problem uses may still be open in another tab. */
const GRACE_MS = 7 * 24 * 3600_000;

function deleteUnused(): Promise<void> {
  const { past, present, future } = useDocument.getState();
  const holders = [...listDrafts(), ...past, present, ...future];
  const used = new Set(holders.flatMap(({ setup }) => setup.files?.batches ?? []));
  return deleteBatches((name) => !used.has(name) && parseInt(name) < Date.now() - GRACE_MS);
}

/** Stores a batch, and gives its name. */
export async function keepBatch(batch: Batch): Promise<string> {
  const name = `${Date.now()}-${Math.random().toString(36).slice(2, 8)}`;
  await deleteUnused().catch(() => undefined);
  if (await writeBatch(name, batch)) return name;
  unstored.set(name, batch);
  confirmAction('The browser refused to store these files, so a reload will lose them.');
  return name;
}
