import { gradient, type Gradient } from '../formula/derivative.ts';
import type { GeometricProblem } from '../geometric/problem.ts';
import { InputError } from '../input/error.ts';
import { invalidRegions } from '../manifold/kernel/invalid-regions.ts';
import { outsideOf } from '../manifold/working-bands.ts';
import { hypot } from '../math/elementary.ts';
import { TURN } from '../math/metric.ts';
import type { Problem } from '../problem/problem.ts';
import type { ConstraintSystem, Formula } from '../problem/system.ts';
import { CppBody, cppComment, cppNumber, cppString } from './cpp.ts';
import { OMPL_DRIVER, OMPL_PREAMBLE } from './ompl-driver.ts';

/** A row counts as dependent when less than this share of its gradient is new. */
const RANK_TOLERANCE = 1e-6;
/** The goal is offered both ways round for this many angles, which makes 2ⁿ goals. */
const ANGLES_TRIED_BOTH_WAYS = 4;

interface Row extends Formula, Gradient {
  /** Makes the gradient a unit vector at the start, so that one tolerance suits every row. */
  readonly scale: number;
  readonly isIndependent: boolean;
}

/** OMPL projects onto equations only, so a thin band is followed along the level that its start has. */
function thinBandsAsEquations({ graph, bands = [] }: ConstraintSystem, start: Float64Array): Formula[] {
  return bands
    .filter(({ thin }) => thin)
    .map((band) => ({
      ...band,
      node: graph.sub(band.node, graph.constant(graph.evaluate([band.node], start)[0])),
    }));
}

/** OMPL assumes a Jacobian of full rank, so Gram–Schmidt at the start picks the rows that it gets. */
function classifyRows({ system, start, tolerance, delta }: GeometricProblem): Row[] {
  const { graph, variables } = system;
  const basis: Float64Array[] = [];
  const negligible = Math.max(RANK_TOLERANCE, (4 * tolerance) / delta);
  return [...system.equations, ...thinBandsAsEquations(system, start)].map((equation) => {
    const { inputs, entries } = gradient(graph, equation.node);
    const values = graph
      .evaluate(entries, start)
      .map((slope, i) => slope * (variables[inputs[i]].scale ?? 1));
    const scale = 1 / Math.max(hypot(...values), equation.usualSlope ?? 0);
    if (!Number.isFinite(scale) || !scale)
      return { ...equation, inputs, entries, scale: 1, isIndependent: false };
    const rest = new Float64Array(start.length);
    inputs.forEach((input, i) => (rest[input] = scale * values[i]));
    for (const unit of basis) {
      const along = inputs.reduce((sum, input, i) => sum + unit[input] * scale * values[i], 0);
      if (along) for (let i = 0; i < rest.length; i++) rest[i] -= along * unit[i];
    }
    const share = hypot(...rest);
    if (share > negligible) basis.push(rest.map((value) => value / share));
    return { ...equation, inputs, entries, scale, isIndependent: share > negligible };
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

function constants(problem: GeometricProblem, rank: number): string {
  const { variables, start } = problem;
  return `constexpr int N = ${variables.length};  // variables
constexpr int M = ${rank};  // independent equations
constexpr double DELTA = ${cppNumber(problem.delta)};  // the step
constexpr double TOLERANCE = ${cppNumber(problem.tolerance)};  // how far off an equation a state may be
using Vector = std::array<double, N>;

const char *const NAMES[N] = {${variables.map(({ name }) => cppString(name)).join(', ')}};
const Vector LOW = ${list(variables.map(({ min, angle }, i) => (angle ? start[i] - TURN : min)))};
const Vector HIGH = ${list(variables.map(({ max, angle }, i) => (angle ? start[i] + TURN : max)))};
const Vector SCALE = ${list(variables.map(({ scale = 1 }) => scale))};  // how many units count as one in distances
const Vector START = ${list(start)};
const std::vector<Vector> GOALS = {${unrolledGoals(problem)
    .map((goal) => `Vector${list(goal)}`)
    .join(',\n    ')}};
`;
}

function residualFunction({ graph }: ConstraintSystem, rows: readonly Row[]): string {
  const body = new CppBody(
    graph,
    rows.map(({ node }) => node),
  );
  rows.forEach(({ node, label, scale }, row) => {
    body.add(cppComment(label));
    body.add(`f[${row}] = ${cppNumber(scale)} * ${body.value(node)};`);
  });
  const comment = '// Zero on the manifold. Each row is scaled to a unit gradient at the start.';
  return `${comment}\nvoid residual(const double *x, double *f) {\n${body}}\n`;
}

function jacobianFunction({ graph }: ConstraintSystem, rows: readonly Row[]): string {
  const body = new CppBody(
    graph,
    rows.flatMap(({ entries }) => entries),
  );
  rows.forEach(({ label, scale, inputs, entries }, row) => {
    body.add(cppComment(label));
    inputs.forEach((input, i) =>
      body.add(`J(${row}, ${input}) = ${cppNumber(scale)} * ${body.value(entries[i])};`),
    );
  });
  const comment = '// The non-zero derivatives of the residual.';
  return `${comment}\nvoid jacobian(const double *x, Eigen::Ref<Eigen::MatrixXd> J) {\n${body}}\n`;
}

function validityFunction(system: ConstraintSystem, dependent: readonly Row[]): string {
  // A thin band is among the equations.
  const outsides = (system.bands ?? [])
    .filter(({ thin, guide, guided }) => !thin && !guide && !guided)
    .map((band) => outsideOf(system, band));
  const obstacles = [
    ...invalidRegions(system, []),
    ...outsides.map(({ label, node }) => ({ label, holds: node })),
  ];
  const body = new CppBody(system.graph, [
    ...obstacles.map(({ holds }) => holds),
    ...dependent.map(({ node }) => node),
  ]);
  for (const { label, holds } of obstacles) {
    body.add(cppComment(label));
    body.add(`if (${body.value(holds).replace(/^\((.*)\)$/, '$1')}) return false;`);
  }
  for (const { label, node, scale } of dependent) {
    body.add(cppComment(`${label}, which follows from the others near the start`));
    body.add(
      `if (std::abs(${cppNumber(scale)} * ${body.value(node)}) > 0.01 * DELTA + TOLERANCE) return false;`,
    );
  }
  return `bool isFree(const double *x) {\n${body}    return true;\n}\n`;
}

function costFunction({ graph, cost }: ConstraintSystem): string {
  const rate = cost?.node ?? graph.one;
  const body = new CppBody(graph, [rate]);
  body.add(`return ${body.value(rate)};`);
  return `// Cost per unit of length.\nconstexpr bool HAS_COST = ${Boolean(cost)};\ndouble costRate(const double *x) {\n${body}}\n`;
}

function refuse(reason: string): never {
  throw new InputError([], `This problem cannot be written for OMPL: ${reason}.`);
}

/** A complete C++ program that plans the problem with OMPL's constrained state spaces. */
export function problemToOmpl(problem: Problem): string {
  if (problem.family !== 'geometric')
    refuse(`the export covers geometric problems, and this one is ${problem.family}`);
  const geometric = problem as GeometricProblem;
  const { system } = geometric;
  if (system.bodies) refuse('its solid bodies need a collision checker, and OMPL brings none');
  if (geometric.places?.via.length) refuse('OMPL has no via points. Export each leg as a problem of its own');
  if (!problem.dimension) refuse('its equations leave no freedom to move');
  const rows = classifyRows(geometric);
  const independent = rows.filter((row) => row.isIndependent);
  if (independent.length !== problem.variables.length - problem.dimension) {
    refuse('its Jacobian loses rank at the start, and OMPL needs full rank there');
  }
  return [
    cppComment(`${problem.name || 'A problem'}, written by Atlas Planner for OMPL.`),
    OMPL_PREAMBLE,
    'namespace model {\n',
    constants(geometric, independent.length),
    residualFunction(system, independent),
    jacobianFunction(system, independent),
    validityFunction(
      system,
      rows.filter((row) => !row.isIndependent),
    ),
    costFunction(system),
    '}  // namespace model\n',
    OMPL_DRIVER,
  ].join('\n');
}
