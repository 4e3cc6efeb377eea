import type { ReactNode } from 'react';
import { useFiles } from '../../store/files/state.ts';

/** Shown while a problem's files are read. */
export function Progress(): ReactNode {
  const loading = useFiles((files) => files.loading);
  if (!loading) return null;
  const { file, done, total } = loading;
  return (
    <label className="field hint" aria-live="off">
      Reading {file.split('/').at(-1)}, {done + 1} of {total}
      <progress value={done} max={total} style={{ width: '100%' }} />
    </label>
  );
}
