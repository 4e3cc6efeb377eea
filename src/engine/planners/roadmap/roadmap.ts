// The preprocessing stage: Algorithm 1 of Rodríguez, Pérez, Rosell and Basañez.
import type { Body } from '../../kinds/rigid-body/body.ts';
import { MOST_COORDINATES, type Submanifold } from '../../kinds/rigid-body/submanifold.ts';
import type { Random } from '../../math/random.ts';
import { STATE_SIZE } from '../../math/se3.ts';
import { createSequence, type Sampler, type Sequence } from '../../math/sequences.ts';
import { RoadmapGraph } from './graph.ts';
import { Neighbourhood, radiusFor } from './neighbourhood.ts';

/** A submanifold, how many samples to draw from it, and the layers that it lies in. Its index is its group. */
export interface LayerPlan {
  readonly submanifold: Submanifold;
  readonly samples: number;
  readonly parents: readonly number[];
}

export interface RoadmapOptions {
  readonly layers: readonly LayerPlan[];
  readonly sampler: Sampler;
  /** How many samples a ball of radius d_neigh holds on average. */
  readonly neighbours: number;
  /** How many of the nearest are tried even if the roadmap already leads to them. */
  readonly links: number;
}

interface Layer extends LayerPlan {
  readonly nodes: Neighbourhood;
  /** d_neigh */
  readonly radius: number;
}

/** An end has one chance to join the roadmap, so it tries this many times the usual number of neighbours. */
const END_EFFORT = 4;

export class Roadmap {
  readonly graph: RoadmapGraph;
  readonly layers: readonly Layer[];

  /** The layer being sampled, and how many of its samples are still to be drawn. */
  private group = -1;
  private left = 0;
  private sequence: Sequence | undefined;
  private readonly z = new Float64Array(MOST_COORDINATES);
  private readonly coordinates = new Float64Array(MOST_COORDINATES);
  private readonly state = new Float64Array(STATE_SIZE);

  constructor(
    readonly body: Body,
    private readonly options: RoadmapOptions,
    private readonly random: Random,
  ) {
    const { layers, neighbours } = options;
    this.graph = new RoadmapGraph(body.ball.radius);
    this.layers = layers.map((plan) => {
      const radius = radiusFor(plan.submanifold.extents(), neighbours / plan.samples);
      return { ...plan, radius, nodes: new Neighbourhood(plan.submanifold, END_EFFORT * neighbours, radius) };
    });
    this.nextLayer();
  }

  get complete(): boolean {
    return !this.sequence;
  }

  bytes(): number {
    return this.layers.reduce((total, { nodes }) => total + nodes.bytes(), this.graph.bytes());
  }

  /** Draws one sample, and connects it if it is free. */
  grow(): void {
    const { z, coordinates, state, group } = this;
    const { submanifold, parents } = this.layers[group];
    const { ranges } = submanifold;
    this.sequence?.(z);
    for (let i = 0; i < ranges.length; i++) z[i] = ranges[i][0] + z[i] * (ranges[i][1] - ranges[i][0]);
    if (submanifold.embed(z, coordinates) && this.body.isFree(submanifold.toState(coordinates, state))) {
      const node = this.graph.addNode(state, group);
      this.insert(node, group);
      // A sample of AB carries both labels: it is a node of A and of B as well.
      for (const parent of parents) {
        this.layers[parent].submanifold.locate(state, coordinates);
        this.insert(node, parent);
      }
    }
    if (--this.left === 0) this.nextLayer();
  }

  /** Connects a node of a query's copy of the graph to the layer that it lies on. The roadmap stays as it is. */
  attach(graph: RoadmapGraph, node: number, group: number): void {
    const { submanifold, nodes, radius } = this.layers[group];
    submanifold.locate(graph.states.read(node, this.state), this.coordinates);
    this.connect(graph, node, group, nodes.findAtLeast(this.coordinates, radius, Infinity));
  }

  private insert(node: number, group: number): void {
    const { nodes, radius } = this.layers[group];
    this.connect(this.graph, node, group, nodes.find(this.coordinates, radius));
    nodes.add(node, this.coordinates);
  }

  /** Skipping a neighbour that is already joined leaves the components just as trying it would. */
  private connect(graph: RoadmapGraph, node: number, group: number, found: number): void {
    const { submanifold, nodes } = this.layers[group];
    const home = graph.groupOf(node);
    for (let i = 0; i < found; i++) {
      const member = nodes.members[i];
      const other = nodes.nodeOf(member);
      const hadItsTurn = home !== group && graph.groupOf(other) === home;
      if ((i >= this.options.links || hadItsTurn) && graph.joined(node, other)) continue;
      if (!this.body.canMove(submanifold, this.coordinates, nodes.coordinatesOf(member))) continue;
      graph.addEdge(node, other, group, nodes.distances[i]);
    }
  }

  private nextLayer(): void {
    this.group = this.layers.findIndex(({ samples }, group) => group > this.group && samples > 0);
    this.sequence = undefined;
    if (this.group < 0) return;
    const { submanifold, samples } = this.layers[this.group];
    this.left = samples;
    this.sequence = createSequence(this.options.sampler, submanifold.ranges.length, samples, this.random);
  }
}
