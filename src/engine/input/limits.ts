/** Each is well above real use. Past it a file is refused at once rather than left to exhaust time or memory. */
export const LIMITS = {
  fileBytes: 16 * 2 ** 20,
  /** A result carries its path, so it may be larger than a problem. */
  resultBytes: 256 * 2 ** 20,
  /** Waypoints times variables: about what a result of that size can hold. */
  pathNumbers: 10_000_000,
  /** A robot's file or a mesh. */
  otherFileBytes: 256 * 2 ** 20,
  /** A zip, and all that is unpacked from it. */
  allFilesBytes: 2 ** 30,
  zipEntries: 50_000,
  /** In all the meshes of a problem. */
  allTriangles: 10_000_000,
  fileDepth: 64,
  variables: 10_000,
  /** Constraints, obstacles and definitions, each. */
  entries: 50_000,
  formulaLength: 1_000_000,
  formulaDepth: 200,
  /** Distinct operations in all formulas, with `define` expanded. Equal subexpressions count once. */
  operations: 500_000,
} as const;
