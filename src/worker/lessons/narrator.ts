import type { ChartLimit } from '../../engine/manifold/chart-limit.ts';
import { BLOCKED } from '../../engine/manifold/kernel/walking.ts';
import type { Metric } from '../../engine/math/metric.ts';
import { triple, type Vector3 } from '../../engine/math/vector3.ts';
import { addScaled, norm } from '../../engine/math/vectors.ts';
import { NO_NODE, type Sink } from '../../engine/planners/base/sink.ts';
import type { Problem, Settings } from '../../engine/problem/problem.ts';
import { metricOf } from '../../engine/problem/units.ts';
import type { Projector } from '../../engine/view/projector.ts';
import { endCaption, limitCaption, short, treeName } from './captions.ts';
import { TONES, type Move, type Readings } from './move.ts';

type Told = Omit<Move, 'tick' | 'dots' | 'lines'> & Partial<Move>;

/** Puts what a planner reports into words. It counts ticks as the painter does, so that both tell of one moment. */
export class Narrator implements Sink {
  readonly moves: Move[] = [];
  settings: Settings = {};
  ticks = 0;

  private readonly metric: Metric;
  private readonly nodes: { readonly state: Float64Array; readonly group: number }[] = [];
  private readonly charts: { readonly centre: Float64Array; readonly basis: Float64Array }[] = [];
  private sampled: number | undefined;
  private walk = { group: 0, connecting: false, tip: 0, steps: 0, chart: -1 };
  /** The step that is yet to be judged, and why the next chart opens. */
  private attempted: Move | null = null;
  private reason: Told | null = null;

  /** Nothing is told of the ticks before `from`. */
  constructor(
    private readonly problem: Problem,
    private readonly projector: Projector,
    private readonly from: number,
  ) {
    this.metric = metricOf(problem.variables);
  }

  sample(chart: number): void {
    this.sampled = chart;
  }

  branch(node: number, target: Float64Array, connecting: boolean): void {
    const { state, group } = this.nodes[node];
    const chart = connecting ? undefined : this.sampled;
    this.walk = { group, connecting, tip: node, steps: 0, chart: -1 };
    const [here, there] = [this.projector.place(state), this.near(state, target)];
    const aim = { at: there, tone: TONES.ink, label: connecting ? 'target' : 'sample' };
    if (!connecting) {
      const where = chart === undefined ? 'within the bounds' : `in the plane of chart ${chart}`;
      const why =
        chart === undefined ? '' : ' It may lie beyond the chart’s rim, which pulls the atlas outwards.';
      const lines =
        chart === undefined
          ? []
          : [{ points: [this.near(state, this.charts[chart].centre), there], tone: TONES.chart }];
      this.tell({
        title: 'Sample',
        text: `A random point is drawn ${where}.${why}`,
        chart,
        dots: [aim],
        lines,
      });
    }
    const goal = connecting ? 'the other tree’s newest tip' : 'the sample';
    this.tell({
      title: connecting ? 'The other tree answers' : 'Nearest node',
      text: `In the ${treeName(group)}, node ${node} is nearest to ${goal}. A branch grows from it in that direction.`,
      dots: [{ at: here, tone: group, label: 'nearest' }, aim],
      lines: [{ points: [here, there], tone: TONES.ink }],
    });
  }

  attempt(
    chart: number,
    u: Float64Array,
    step: Float64Array,
    from: Float64Array,
    landing: Float64Array,
  ): void {
    const { walk, metric } = this;
    const [isFirst, hasCrossed] = [walk.steps++ === 0, walk.chart >= 0 && walk.chart !== chart];
    walk.chart = chart;
    if (this.ticks < this.from) return;
    const ahead = u.map((value, j) => value + step[j]);
    const [behind, flat] = [this.onPlane(chart, u), this.onPlane(chart, ahead)];
    const readings: Readings = {
      epsilon: metric.distance(flat, landing),
      alpha: Math.acos(Math.min(1, norm(step) / metric.distance(from, landing))),
      radius: norm(ahead),
    };
    const [a, b, c] = [behind, flat, landing].map((state) => this.near(from, state));
    const stride = { points: [a, b], tone: TONES.chart };
    const stepped = `a step of ${short(norm(step))} in the plane of chart ${chart}`;
    if (isFirst) {
      const text = `On a plane it is easy to head for the target: ${stepped}. That leaves the manifold.`;
      this.tell({
        title: 'Step in the tangent plane',
        text,
        chart,
        readings,
        isUnprojected: true,
        dots: [{ at: b, tone: TONES.chart, label: 'step' }],
        lines: [stride],
      });
    }
    const drop = `Newton’s method moves the point by ${short(readings.epsilon)}, at right angles to the chart, onto the manifold.`;
    this.attempted = this.tell({
      title: isFirst ? 'Projection' : 'Step and projection',
      text: isFirst ? drop : `${hasCrossed ? 'Across a border,' : 'Again'} ${stepped}. ${drop}`,
      chart,
      readings,
      dots: [
        { at: b, tone: TONES.chart },
        { at: c, tone: walk.group, label: 'projection' },
      ],
      lines: [stride, { points: [b, c], tone: TONES.ink }],
      isRoutine: !isFirst && !hasCrossed,
    });
  }

  limit(chart: number, limit: ChartLimit): void {
    const readings = this.attempted?.readings;
    this.reason = { ...limitCaption(limit, chart, this.settings, readings), readings };
  }

  chart(centre: Float64Array, basis: Float64Array): void {
    const chart = this.charts.push({ centre: centre.slice(), basis: basis.slice() }) - 1;
    const { title = 'A new chart', text = '', readings } = this.reason ?? {};
    this.walk.chart = chart;
    this.reason = null;
    const opens = `Chart ${chart} opens: the plane that touches the manifold here.`;
    const dots = [{ at: this.projector.place(centre), tone: TONES.chart, label: 'new chart' }];
    this.tellTick({ title, text: `${text} ${opens}`.trim(), chart, readings, dots });
  }

  border(): void {}

  hole(state: Float64Array): void {
    const text =
      'Each chart’s borders hand this point on to another, in a circle. A larger k makes that rarer.';
    this.tellTick({
      title: 'A hole',
      text,
      dots: [{ at: this.projector.place(state), tone: TONES.fault, label: 'hole' }],
    });
  }

  node(state: Float64Array, parent: number, group: number): void {
    const { attempted, walk, moves } = this;
    const node = (walk.tip = this.nodes.push({ state: state.slice(), group }) - 1);
    if (attempted && attempted === moves.at(-1)) {
      this.attempted = null;
      moves[moves.length - 1] = {
        ...attempted,
        tick: ++this.ticks,
        text: `${attempted.text} It becomes node ${node}.`,
      };
    } else if (parent === NO_NODE && this.problem.family !== 'rigid') {
      this.tellTick({ title: 'A root', text: `The ${treeName(group)} begins with node ${node}.` });
    } else {
      const text = `Node ${node} is added${parent === NO_NODE ? '' : `, with an edge from node ${parent}`}.`;
      this.tellTick({ title: 'A new node', text, ...this.edgeMarks(node, parent), isRoutine: true });
    }
  }

  reparent(node: number, parent: number): void {
    const caption =
      parent === NO_NODE
        ? {
            title: 'An edge is cut',
            text: `The edge to node ${node} failed the exact check, so its branch is dropped.`,
          }
        : { title: 'Rewiring', text: `Node ${node} is now reached through node ${parent}.` };
    this.tellTick({ ...caption, ...this.edgeMarks(node, parent) });
  }

  edge(from: number, to: number): void {
    const text = `Nodes ${from} and ${to} are joined.`;
    this.tellTick({ title: 'A new edge', text, ...this.edgeMarks(to, from), isRoutine: true });
  }

  branchEnd(outcome: number): void {
    const { tip, connecting, group } = this.walk;
    const dots = [
      {
        at: this.projector.place(this.nodes[tip].state),
        tone: outcome === BLOCKED ? TONES.fault : group,
        label: 'tip',
      },
    ];
    this.attempted = null;
    this.tell({ ...endCaption(outcome, connecting), dots });
  }

  path(_: unknown, cost: number): void {
    this.tellTick({
      title: 'A path',
      text: `The route has passed the verifier at every step. Its cost is ${short(cost)}.`,
    });
  }

  private edgeMarks(node: number, parent: number): Pick<Move, 'dots' | 'lines'> {
    const { state, group } = this.nodes[node];
    const [at, tone] = [this.projector.place(state), group % 2];
    const lines =
      parent === NO_NODE ? [] : [{ points: [this.near(state, this.nodes[parent].state), at], tone }];
    return { dots: [{ at, tone, label: `node ${node}` }], lines };
  }

  private onPlane(chart: number, u: Float64Array): Float64Array {
    const { centre, basis } = this.charts[chart];
    const point = centre.slice();
    u.forEach((value, j) => addScaled(point, value, basis, j * point.length));
    return point;
  }

  /** A state's point in the scene, on the same side of any seam as `base`. */
  private near(base: Float64Array, state: Float64Array): Vector3 {
    const { axes, placement } = this.projector;
    const way = new Float64Array(base.length);
    this.metric.difference(base, state, way);
    const origin = this.projector.place(base);
    return triple((i) => origin[i] + (way[axes[i]] ?? 0) * placement.scale[i]);
  }

  private tell(told: Told): Move {
    const move = { dots: [], lines: [], ...told, tick: this.ticks };
    if (this.ticks >= this.from) this.moves.push(move);
    return move;
  }

  private tellTick(told: Told): void {
    this.attempted = null;
    if (this.ticks++ >= this.from) this.tell(told);
  }
}
