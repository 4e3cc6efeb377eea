import type { MeshPart } from '../collision/mesh/triangle-mesh.ts';
import type { Locator } from '../files/locator.ts';
import { extensionOf } from '../files/paths.ts';
import { InputError } from '../input/error.ts';
import { LIMITS } from '../input/limits.ts';
import { refuseForeign } from '../robots/formats.ts';

/** The meshes of one problem, by the keys that its shapes use. The store keeps them for later problems. */
export class MeshLibrary {
  readonly parts = new Map<string, readonly MeshPart[]>();
  private readonly locator: Locator;
  private readonly counted = new Set<readonly MeshPart[]>();
  private triangles = 0;

  constructor(locator: Locator) {
    this.locator = locator;
  }

  async read(path: string, yUp = false): Promise<readonly MeshPart[]> {
    const { locator } = this;
    const { store } = locator;
    const turned = yUp && /^gl(tf|b)$/.test(extensionOf(path));
    const parts = await store.remember(`mesh ${turned} ${path}`, async () => {
      if (/^(step|stp|iges|igs|usd.?)$/.test(extensionOf(path))) refuseForeign(path);
      const bytes = await store.read(path);
      if (!bytes) throw new InputError([], `${path} is not a file.`);
      const readBeside = async (relative: string): Promise<Uint8Array | undefined> => {
        const found = await locator.find(relative, path);
        return found === undefined ? undefined : store.read(found);
      };
      const { readMesh } = await import('../meshes/read-mesh.ts');
      return readMesh(bytes, path, { readBeside, yUp: turned });
    });
    if (!this.counted.has(parts)) for (const { mesh } of parts) this.triangles += mesh.triangles.length / 3;
    this.counted.add(parts);
    if (this.triangles <= LIMITS.allTriangles) return parts;
    throw new InputError(
      [],
      `${path}: the meshes exceed the limit of ${LIMITS.allTriangles} triangles in all.`,
    );
  }

  /** The same list for each part every time, so that what was built from it is found again. */
  single(path: string, parts: readonly MeshPart[], index: number): Promise<readonly MeshPart[]> {
    return this.locator.store.remember(`part ${index} ${path}`, async () => [parts[index]]);
  }
}
