import type { ChangeEvent } from 'react';
import { openFiles } from '../store/document/open.ts';

export function openChosen({ target }: ChangeEvent<HTMLInputElement>): void {
  // Clearing the choice lets the same file be opened again after a change on disk.
  if (target.files?.length) void openFiles([...target.files]).then(() => (target.value = ''));
}
