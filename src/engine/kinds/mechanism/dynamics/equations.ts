import { directionalDerivatives } from '../../../formula/derivative.ts';
import type { Graph, NodeId } from '../../../formula/graph.ts';
import type { Machine, MachineLink } from './machine.ts';
import type { SpringEnd } from './schema.ts';

type Vector = readonly NodeId[];

const STANDARD_GRAVITY = [0, 0, -9.80665];
const AXES = [0, 1, 2];

/** M(q) q̈ = Q(q, q̇, u) with every loop cut. The graph's inputs are q, then q̇, then u. */
export interface OpenEquations {
  readonly mass: NodeId[][];
  readonly forces: NodeId[];
}

/** The time derivatives of the roots when q̈ is zero. */
export function ratesOf(graph: Graph, size: number, roots: Vector): NodeId[] {
  return directionalDerivatives(graph, roots, (i) => (i < size ? graph.input(size + i) : graph.zero));
}

/** The derivatives of the roots by one input. */
export function slopesOf(graph: Graph, roots: Vector, input: number): NodeId[] {
  return directionalDerivatives(graph, roots, (i) => (i === input ? graph.one : graph.zero));
}

export function inertiaTensor({ inertia = [] }: MachineLink): number[][] {
  const [xx = 0, yy = 0, zz = 0, xy = 0, xz = 0, yz = 0] = inertia;
  return [
    [xx, xy, xz],
    [xy, yy, yz],
    [xz, yz, zz],
  ];
}

/** Adds up the Euler–Lagrange equations body by body and force by force, as virtual work. */
class Assembly implements OpenEquations {
  readonly mass: NodeId[][];
  readonly forces: NodeId[];
  private readonly graph: Graph;
  private readonly size: number;

  constructor(private readonly machine: Machine) {
    const { graph, variables } = machine.system;
    this.graph = graph;
    this.size = variables.length;
    this.mass = variables.map(() => variables.map(() => graph.zero));
    this.forces = variables.map(() => graph.zero);
  }

  addTranslation({ pose, mass = 0, centreOfMass }: MachineLink): void {
    const { graph } = this;
    const gravity = this.machine.dynamics.gravity ?? STANDARD_GRAVITY;
    const centre = this.place(pose, centreOfMass);
    const columns = this.jacobian(centre);
    const momentum = (velocity: Vector): Vector => velocity.map((entry) => graph.scale(mass, entry));
    const acceleration = this.rates(this.rates(centre));
    this.addInertia(columns, momentum);
    this.addForce(columns, momentum(AXES.map((i) => graph.sub(graph.constant(gravity[i]), acceleration[i]))));
  }

  /** Euler's equation, along the link's own axes, where its inertia is constant. */
  addRotation(link: MachineLink): void {
    const { graph } = this;
    const rotation = link.pose.slice(0, 9);
    const tensor = inertiaTensor(link).map((row) => row.map((entry) => graph.constant(entry)));
    const momentum = (spin: Vector): Vector => tensor.map((row) => graph.dot(row, spin));
    const column = (matrix: Vector, j: number): Vector => AXES.map((i) => matrix[3 * i + j]);
    // The entries of the skew matrix Rᵀ dR.
    const spinOf = (change: Vector): Vector =>
      AXES.map((i) => graph.dot(column(rotation, (i + 2) % 3), column(change, (i + 1) % 3)));
    const columns = this.jacobian(rotation).map(spinOf);
    const spin = spinOf(this.rates(rotation));
    const [held, gained] = [momentum(spin), momentum(this.rates(spin))];
    const torque = AXES.map((i) => {
      const [j, k] = [(i + 1) % 3, (i + 2) % 3];
      return graph.sub(graph.sub(graph.mul(spin[k], held[j]), graph.mul(spin[j], held[k])), gained[i]);
    });
    this.addInertia(columns, momentum);
    this.addForce(columns, torque);
  }

  addJoints(): void {
    const { graph } = this;
    let motorInput = 2 * this.size;
    for (const { position, torque, damping = 0, stiffness = 0, rest = 0 } of this.machine.joints) {
      const motor = torque === undefined ? graph.zero : graph.input(motorInput++);
      const friction = graph.scale(damping, this.rates([position])[0]);
      const spring = graph.scale(stiffness, graph.sub(position, graph.constant(rest)));
      this.addForce(this.jacobian([position]), [graph.sub(motor, graph.add(friction, spring))]);
    }
  }

  addSprings(): void {
    const { graph } = this;
    for (const { from, to, stiffness, restLength = 0 } of this.machine.dynamics.springs ?? []) {
      const [first, second] = [this.anchor(from), this.anchor(to)];
      const span = AXES.map((i) => graph.sub(second[i], first[i]));
      const slack = graph.div(graph.constant(restLength), graph.hypot(span));
      const pull = graph.scale(stiffness, graph.sub(slack, graph.one));
      this.addForce(
        this.jacobian(span),
        span.map((entry) => graph.mul(pull, entry)),
      );
    }
  }

  private anchor({ link, xyz = [0, 0, 0] }: SpringEnd): Vector {
    const owner = this.machine.links.find(({ name }) => name === link);
    return owner ? this.place(owner.pose, xyz) : xyz.map((entry) => this.graph.constant(entry));
  }

  private place(pose: Vector, point: readonly number[] = [0, 0, 0]): Vector {
    const { graph } = this;
    const local = point.map((entry) => graph.constant(entry));
    return AXES.map((i) => graph.add(pose[9 + i], graph.dot(pose.slice(3 * i, 3 * i + 3), local)));
  }

  private rates(roots: Vector): Vector {
    return ratesOf(this.graph, this.size, roots);
  }

  /** One column for each variable. */
  private jacobian(roots: Vector): Vector[] {
    return this.forces.map((_, i) => slopesOf(this.graph, roots, i));
  }

  private addInertia(columns: Vector[], momentum: (velocity: Vector) => Vector): void {
    const { graph, mass } = this;
    columns.map(momentum).forEach((carried, i) => {
      for (let j = 0; j <= i; j++) {
        mass[i][j] = mass[j][i] = graph.add(mass[i][j], graph.dot(columns[j], carried));
      }
    });
  }

  private addForce(columns: Vector[], force: Vector): void {
    const { graph, forces } = this;
    columns.forEach((column, i) => (forces[i] = graph.add(forces[i], graph.dot(column, force))));
  }
}

export function openEquations(machine: Machine): OpenEquations {
  const assembly = new Assembly(machine);
  for (const link of machine.links) {
    if (link.mass) assembly.addTranslation(link);
    if (link.inertia) assembly.addRotation(link);
  }
  assembly.addJoints();
  assembly.addSprings();
  return assembly;
}
