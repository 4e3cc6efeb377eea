import type { ReactElement } from 'react';
import type { Edit } from '../worker/protocol.ts';

export interface SceneProps {
  /** Hears changes made in the scene. `done` is false while a drag goes on. */
  readonly onEdit: (edits: Edit[], done: boolean) => void;
}

export const Scene: (props: SceneProps) => ReactElement = () => <canvas />;
