// Apart from the loader, since this type is published and the loader's mention zod.

/** A problem file, or a result that embeds one: its text, its bytes, or the parsed object. */
export type ProblemSource = string | Uint8Array | ArrayBuffer | object;
