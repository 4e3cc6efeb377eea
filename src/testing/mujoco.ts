// MuJoCo as a second reader of robot files.
import loadMujoco, { type MjData, type MjModel } from '@mujoco/mujoco';
import { onTestFinished } from 'vitest';

const mujoco = await loadMujoco();
const [FREE, BALL] = [0, 1];

export class Mujoco {
  readonly model: MjModel;
  readonly data: MjData;

  constructor(xml: string) {
    this.model = mujoco.MjModel.from_xml_string(xml);
    this.data = new mujoco.MjData(this.model);
    onTestFinished(() => [this.data, this.model].forEach((object) => object.delete()));
  }

  idOf(kind: 'BODY' | 'GEOM', name: string): number {
    return mujoco.mj_name2id(this.model, mujoco.mjtObj[`mjOBJ_${kind}`].value, name);
  }

  /** Sets every joint from Atlas Planner's variables, and computes all that follows. */
  pose(valueOf: (variable: string) => number): void {
    for (let joint = 0; joint < this.model.njnt; joint++) {
      const name = mujoco.mj_id2name(this.model, mujoco.mjtObj.mjOBJ_JOINT.value, joint);
      const triple = (prefix: string): number[] =>
        [...'xyz'].map((axis) => valueOf(`${name}.${prefix}${axis}`));
      const quaternion = (): number[] => {
        const angle = Math.hypot(...triple('r'));
        return [
          Math.cos(angle / 2),
          ...triple('r').map((part) => angle && (part / angle) * Math.sin(angle / 2)),
        ];
      };
      const type = this.model.jnt_type[joint];
      const values =
        type === FREE ? [...triple(''), ...quaternion()] : type === BALL ? quaternion() : [valueOf(name)];
      this.data.qpos.set(values, this.model.jnt_qposadr[joint]);
    }
    mujoco.mj_forward(this.model, this.data);
  }

  /** The rotation by rows, and then the position. */
  poseOf(kind: 'BODY' | 'GEOM', name: string): number[] {
    const { xmat, xpos, geom_xmat, geom_xpos } = this.data;
    const [turns, places] = kind === 'BODY' ? [xmat, xpos] : [geom_xmat, geom_xpos];
    const id = this.idOf(kind, name);
    return [...turns.subarray(9 * id, 9 * id + 9), ...places.subarray(3 * id, 3 * id + 3)];
  }

  /** The residuals of the model's equalities. */
  gaps(): number[] {
    return Array.from(this.data.efc_pos.subarray(0, this.data.ne));
  }
}
