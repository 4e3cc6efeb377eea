import { gradient } from '../formula/derivative.ts';
import type { GeometricProblem } from '../manifold/geometric.ts';
import { InputError } from '../problem/error.ts';
import type { Problem } from '../problem/problem.ts';
import type { ConstraintSystem, Formula } from '../problem/system.ts';
import { CppBody, cppComment, cppNumber, cppString } from './cpp.ts';
import { OMPL_DRIVER, OMPL_PREAMBLE } from './ompl-driver.ts';

const TURN = 2 * Math.PI;
/** A row counts as dependent when less than this share of its gradient is new. */
const RANK_TOLERANCE = 1e-6;
/** The goal is offered both ways round for this many angles, which makes 2ⁿ goals. */
const ANGLES_TRIED_BOTH_WAYS = 4;

interface Row extends Formula {
  /** Makes the gradient a unit vector at the start, so that one tolerance suits every row. */
  readonly scale: number;
  readonly isIndependent: boolean;
}

/** OMPL assumes a Jacobian of full rank, so Gram–Schmidt at the start picks the rows that it gets. */
function classifyRows({ graph, equations }: ConstraintSystem, start: Float64Array): Row[] {
  const basis: Float64Array[] = [];
  return equations.map((equation) => {
    const { inputs, entries } = gradient(graph, equation.node);
    const values = graph.evaluate(entries, start);
    const scale = 1 / Math.hypot(...values);
    if (!Number.isFinite(scale) || !scale) return { ...equation, scale: 1, isIndependent: false };
    const rest = new Float64Array(start.length);
    inputs.forEach((input, i) => (rest[input] = scale * values[i]));
    for (const unit of basis) {
      const along = inputs.reduce((sum, input, i) => sum + unit[input] * scale * values[i], 0);
      if (along) for (let i = 0; i < rest.length; i++) rest[i] -= along * unit[i];
    }
    const share = Math.hypot(...rest);
    if (share > RANK_TOLERANCE) basis.push(rest.map((value) => value / share));
    return { ...equation, scale, isIndependent: share > RANK_TOLERANCE };
  });
}

/** OMPL's constrained spaces are not periodic: an angle gets a turn each way, and the goal a copy on each side. */
function unrolledGoals({ variables, start, goal }: Problem): number[][] {
  const nearest = Array.from(goal, (value, i) =>
    variables[i].angle ? value - TURN * Math.round((value - start[i]) / TURN) : value,
  );
  const gap = (i: number): number => nearest[i] - start[i];
  const angles = [...variables.keys()].filter((i) => variables[i].angle && gap(i));
  const widest = angles.sort((a, b) => Math.abs(gap(b)) - Math.abs(gap(a))).slice(0, ANGLES_TRIED_BOTH_WAYS);
  return widest.reduce(
    (goals, i) => [...goals, ...goals.map((each) => each.with(i, each[i] - TURN * Math.sign(gap(i))))],
    [nearest],
  );
}

function list(values: Iterable<number>): string {
  return `{${Array.from(values, cppNumber).join(', ')}}`;
}

function constants(problem: Problem, rank: number): string {
  const { variables, start } = problem;
  return `constexpr int N = ${variables.length};  // variables
constexpr int M = ${rank};  // independent equations
constexpr double DELTA = ${cppNumber(problem.delta)};  // the step
using Vector = std::array<double, N>;

const char *const NAMES[N] = {${variables.map(({ name }) => cppString(name)).join(', ')}};
const Vector LOW = ${list(variables.map(({ min, angle }, i) => (angle ? start[i] - TURN : min)))};
const Vector HIGH = ${list(variables.map(({ max, angle }, i) => (angle ? start[i] + TURN : max)))};
const Vector START = ${list(start)};
const std::vector<Vector> GOALS = {${unrolledGoals(problem)
    .map((goal) => `Vector${list(goal)}`)
    .join(',\n    ')}};
`;
}

function equationFunctions({ graph }: ConstraintSystem, rows: readonly Row[]): string {
  const [residual, jacobian] = [new CppBody(graph), new CppBody(graph)];
  rows.forEach(({ node, label, scale }, row) => {
    residual.add(cppComment(label));
    residual.add(`f[${row}] = ${cppNumber(scale)} * ${residual.value(node)};`);
    jacobian.add(cppComment(label));
    const { inputs, entries } = gradient(graph, node);
    inputs.forEach((input, i) =>
      jacobian.add(`J(${row}, ${input}) = ${cppNumber(scale)} * ${jacobian.value(entries[i])};`),
    );
  });
  return `// Zero on the manifold. Each row is scaled to a unit gradient at the start.
void residual(const double *x, double *f) {\n${residual}}

// The non-zero derivatives of the residual.
void jacobian(const double *x, Eigen::Ref<Eigen::MatrixXd> J) {\n${jacobian}}
`;
}

function validityFunction(system: ConstraintSystem, dependent: readonly Row[]): string {
  const body = new CppBody(system.graph);
  const rejectWhen = (label: string, condition: () => string): void => {
    body.add(cppComment(label));
    body.add(`if (${condition()}) return false;`);
  };
  for (const { label, sides } of system.boxes) {
    const tests = sides.map(({ variable, low, high }) => {
      const test = system.variables[variable].angle ? 'withinArc' : 'within';
      return `${test}(x[${variable}], ${cppNumber(low)}, ${cppNumber(high)})`;
    });
    rejectWhen(label, () => tests.join(' && '));
  }
  for (const { label, node } of system.conditions) rejectWhen(label, () => body.value(node));
  for (const { label, node, scale } of dependent) {
    const test = (): string => `!(std::abs(${cppNumber(scale)} * ${body.value(node)}) < 0.01 * DELTA)`;
    rejectWhen(`${label} follows from the others near the start`, test);
  }
  return `bool isFree(const double *x) {\n${body}    return true;\n}\n`;
}

function costFunction({ graph, cost }: ConstraintSystem): string {
  const body = new CppBody(graph);
  body.add(`return ${body.value(cost?.node ?? graph.one)};`);
  return `// Cost per unit of length.\nconstexpr bool HAS_COST = ${Boolean(cost)};\ndouble costRate(const double *x) {\n${body}}\n`;
}

function refuse(reason: string): never {
  throw new InputError([], `This problem cannot be written for OMPL: ${reason}.`);
}

/** A complete C++ program that plans the problem with OMPL's constrained state spaces. */
export function problemToOmpl(problem: Problem): string {
  if (problem.family !== 'geometric')
    refuse(`the export covers geometric problems, and this one is ${problem.family}`);
  const { system } = problem as GeometricProblem;
  if (system.bodies) refuse('its solid bodies need a collision checker, and OMPL brings none');
  if (!problem.dimension) refuse('its equations leave no freedom to move');
  const rows = classifyRows(system, problem.start);
  const independent = rows.filter((row) => row.isIndependent);
  if (independent.length !== problem.variables.length - problem.dimension) {
    refuse('its Jacobian loses rank at the start, and OMPL needs full rank there');
  }
  return [
    cppComment(`${problem.name || 'A problem'}, written by Atlas Planner for OMPL.`),
    OMPL_PREAMBLE,
    'namespace model {\n',
    constants(problem, independent.length),
    equationFunctions(system, independent),
    validityFunction(
      system,
      rows.filter((row) => !row.isIndependent),
    ),
    costFunction(system),
    '}  // namespace model\n',
    OMPL_DRIVER,
  ].join('\n');
}
