// A stage is sent with every run, many times a second in a drag. Its meshes, which are megabytes, cross only once.
import type { TriangleMesh } from '../../engine/collision/mesh/triangle-mesh.ts';
import type { Stage } from '../../engine/view/stage.ts';

/** Stands in a stage for a mesh, which it carries unless the stage before had it too. */
interface Parcelled extends TriangleMesh {
  readonly id: number;
}

const NOTHING = { vertices: new Float64Array(), triangles: new Uint32Array() };

function withMeshes(stage: Stage, replace: (mesh: TriangleMesh) => TriangleMesh): Stage {
  const solids = stage.bodies?.solids.map((solid) =>
    solid.shape.type === 'mesh'
      ? { ...solid, shape: { ...solid.shape, mesh: replace(solid.shape.mesh) } }
      : solid,
  );
  return stage.bodies && solids ? { ...stage, bodies: { ...stage.bodies, solids } } : stage;
}

export class MeshSender {
  private sent = new Map<TriangleMesh, number>();
  private count = 0;

  pack(stage: Stage): Stage {
    const before = this.sent;
    this.sent = new Map();
    return withMeshes(stage, (mesh): Parcelled => {
      const known = this.sent.get(mesh) ?? before.get(mesh);
      const id = known ?? this.count++;
      this.sent.set(mesh, id);
      const { vertices, triangles } = known === undefined ? mesh : NOTHING;
      return { id, vertices, triangles };
    });
  }
}

/** Must see every stage that its sender packed. A mesh stays the same object for as long as it is in view. */
export class MeshReceiver {
  private held = new Map<number, TriangleMesh>();

  unpack(stage: Stage): Stage {
    const before = this.held;
    this.held = new Map();
    return withMeshes(stage, (sent) => {
      const { id } = sent as Parcelled;
      // A worker that has started anew counts from 0 again.
      const mesh = sent.triangles.length ? sent : (this.held.get(id) ?? before.get(id) ?? sent);
      this.held.set(id, mesh);
      return mesh;
    });
  }
}
