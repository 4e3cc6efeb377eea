import type { MeshSource } from '../collision/solid.ts';
import type { Robot } from '../robots/model.ts';

/** What was read from the files that a problem names. */
export interface Assets {
  readonly meshes: MeshSource;
  /** Its shapes name meshes by keys of `meshes`. */
  readonly robot?: Robot;
  readonly notes: readonly string[];
}
