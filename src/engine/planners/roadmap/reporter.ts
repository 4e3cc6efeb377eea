import { STATE_SIZE } from '../../math/se3.ts';
import { NO_NODE, type Sink } from '../base/sink.ts';
import type { Arc, RoadmapGraph } from './graph.ts';
import { EdgeMotion, edgeOf } from './motions.ts';
import type { Roadmap } from './roadmap.ts';

/** How far a drawn edge may stray from the true one, as a share of the problem's size. */
const SAG = 0.005;
const MOST_PIECES = 8;

/** Tells a sink of a graph's nodes and edges in the order they were added, whether just now or in an earlier run. */
export class Reporter {
  private nodes = 0;
  private arcs = 0;
  private previous: Arc | undefined;
  private readonly motion: EdgeMotion;
  private readonly state = new Float64Array(STATE_SIZE);
  private readonly via = new Float64Array(MOST_PIECES * STATE_SIZE);

  constructor(
    private readonly sink: Sink,
    private readonly roadmap: Roadmap,
  ) {
    this.motion = new EdgeMotion(roadmap);
  }

  /** Reports what is new among the first `nodeCount` nodes. */
  catchUp(graph: RoadmapGraph, nodeCount: number): void {
    for (; this.arcs < graph.arcCount; this.arcs++) {
      const arc = graph.arc(this.arcs);
      const needed = Math.max(arc.from, arc.to) + 1;
      if (needed > nodeCount) break;
      this.reportNodes(graph, needed);
      const isWayBack = this.previous?.from === arc.to && this.previous.to === arc.from;
      if (!isWayBack) this.sink.edge(arc.from, arc.to, arc.group, this.bends(graph, arc));
      this.previous = arc;
    }
    this.reportNodes(graph, nodeCount);
  }

  private reportNodes(graph: RoadmapGraph, count: number): void {
    for (; this.nodes < count; this.nodes++) {
      this.sink.node(graph.states.read(this.nodes, this.state), NO_NODE, graph.groupOf(this.nodes));
    }
  }

  private bends(graph: RoadmapGraph, arc: Arc): Float64Array | undefined {
    if (this.roadmap.layers[arc.group].submanifold.isFlat) return undefined;
    const { swerve } = this.motion.along(edgeOf(graph, arc)).pace();
    const pieces = Math.min(MOST_PIECES, Math.ceil(Math.sqrt(swerve / (8 * SAG * this.roadmap.body.size))));
    if (pieces < 2) return undefined;
    for (let i = 1; i < pieces; i++) this.via.set(this.motion.at(i / pieces), (i - 1) * STATE_SIZE);
    return this.via.subarray(0, (pieces - 1) * STATE_SIZE);
  }
}
