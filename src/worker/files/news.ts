/** How far the reading of files has got. */
export interface Loading {
  readonly file: string;
  readonly done: number;
  readonly total: number;
}

export interface MissingFile {
  /** As the file that names it has it. */
  readonly reference: string;
  /** Where it would be found. */
  readonly path: string;
  /** False for a mesh that is only drawn. */
  readonly needed: boolean;
}

/** What loading a problem has shown about its files. */
export interface FileNews {
  /** Whether it names any. */
  readonly named: boolean;
  readonly missing: readonly MissingFile[];
  /** Its robot's description, and all the descriptions among its files, as it would name them. */
  readonly robot: string | null;
  readonly robots: readonly string[];
}

export const NO_FILES: FileNews = { named: false, missing: [], robot: null, robots: [] };
