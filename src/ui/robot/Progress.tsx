import { useEffect, type ReactNode } from 'react';
import { useFiles } from '../../store/files/state.ts';

/** What shows a robot arrives while its files are read, so that the path does not appear before it. */
function fetchAhead(): void {
  void Promise.allSettled([
    import('../../scene/robot/Bodies.tsx'),
    import('../../scene/robot/StopHandles.tsx'),
    import('./PoseSection.tsx'),
  ]);
}

/** Shown while a problem's files are read. */
export function Progress(): ReactNode {
  const loading = useFiles((files) => files.loading);
  const isLoading = loading !== null;
  useEffect(() => void (isLoading && fetchAhead()), [isLoading]);
  if (!loading) return null;
  const { file, done, total } = loading;
  return (
    <label className="field hint" aria-live="off">
      Reading {file.split('/').at(-1)}, {done + 1} of {total}
      <progress value={done} max={total} style={{ width: '100%' }} />
    </label>
  );
}
