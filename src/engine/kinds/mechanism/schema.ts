import * as z from 'zod';
import { colorSchema, frameFields, shapeSchema, vector3 } from '../../collision/schema.ts';
import type { FieldPath } from '../../input/error.ts';
import * as fields from '../../problem/fields.ts';
import { destinationFields, placeFields } from '../../problem/place.ts';
import { timingField } from '../../problem/timing-field.ts';
import { robotSchema } from '../../robots/robot-field.ts';
import { FILE_DYNAMICS, JOINT_DYNAMICS, LINK_DYNAMICS } from './dynamics/schema.ts';

const MOST_PARTS = 200;
const MOST_SHAPES = 2000;

const name = z.string().min(1);
const coordinate = z.enum(['x', 'y', 'z', 'roll', 'pitch', 'yaw']);
const free = z.array(coordinate).optional().describe('The coordinates that may take any value.');
const range = z.union([z.number(), z.tuple([z.number(), z.number()])]).optional();
const within = z
  .object({ x: range, y: range, z: range, roll: range, pitch: range, yaw: range, tilt: range })
  .describe('By coordinate, a half-width or [low, high]. "tilt" is the angle between the two z axes.');
const shapes = z.array(shapeSchema).max(MOST_SHAPES);

const frame = z.object(frameFields);
const frames = z.union([frame, z.array(frame)]);
const formulas = z.tuple([fields.formula, fields.formula, fields.formula]);
const movingFrame = z.object({ xyz: formulas.optional(), rpy: formulas.optional() });
const target = z.union([movingFrame, z.array(movingFrame)]);

const link = z.object({ name, shapes: shapes.optional(), color: colorSchema.optional(), ...LINK_DYNAMICS });

const interval = z.tuple([z.number(), z.number()]).optional();

const urdfWord = z
  .never(
    'is no field here. Write "min" and "max" for the range, "rateLimit" for velocity and "torque" for effort.',
  )
  .optional();

const joint = z.object({
  name,
  type: z
    .enum(['revolute', 'continuous', 'prismatic', 'fixed', 'ball', 'planar', 'floating'])
    .optional()
    .describe('Revolute by default.'),
  parent: name,
  child: name.describe('A child that earlier joints already connect to the parent closes a loop.'),
  origin: frames
    .optional()
    .describe("The joint's frame in the parent's. A list is multiplied left to right."),
  axis: vector3
    .optional()
    .describe("In the joint's frame. The default is x, and z for the normal of a planar joint."),
  tip: frames.optional().describe("The child's frame in the moved joint's frame."),
  dh: z
    .object({ a: z.number(), alpha: z.number(), d: z.number(), theta: z.number(), modified: z.boolean() })
    .partial()
    .optional()
    .describe('A Denavit–Hartenberg row, between "origin" and "tip".'),
  min: z.number().optional().describe('A revolute joint without limits wraps around.'),
  max: z.number().optional().describe('Equal to "min" for a joint that is locked.'),
  scale: fields.scale.optional(),
  bounds: z
    .object({ x: interval, y: interval, z: interval })
    .optional()
    .describe('The travel of a planar or floating joint.'),
  limit: urdfWord,
  limits: urdfWord,
  lower: urdfWord,
  upper: urdfWord,
  effort: urdfWord,
  velocity: urdfWord,
  mimic: z
    .object({ joint: name, multiplier: z.number().optional(), offset: z.number().optional() })
    .optional()
    .describe('Couples this joint to another: multiplier · joint + offset.'),
  ...JOINT_DYNAMICS,
});

const site = z.object({ link: name, origin: frames.optional().describe("A frame in the link's.") });
const loop = z.object({ name: name.optional(), from: site, to: site, free, within: within.optional() });
const task = site.extend({
  name: name.optional(),
  target: target.optional().describe('Where the frame must be in the world. May use variables.'),
  free,
  within: within.optional(),
});
const tasks = z.array(task).max(MOST_PARTS).optional();
const place = z.object({ ...placeFields, tasks });
const point = z.object({ link: name, xyz: vector3.optional() });
const bodies = z.union([name, z.array(name)]);
const pairs = z.array(z.tuple([bodies, bodies]));

const end = z
  .union([...fields.state.options, name])
  .describe('A number per variable, as a list or by name; or a named pose of the robot.');

export const mechanismSchema = z.object({
  ...fields.commonFields,
  robot: robotSchema.optional().describe('A robot from its own files. "links" and "joints" add to it.'),
  move: z
    .union([name, z.array(name)])
    .optional()
    .describe('The joints that are variables: a list, or an SRDF group.'),
  links: z.array(link).max(MOST_PARTS).optional(),
  joints: z.array(joint).max(MOST_PARTS).optional(),
  loops: z.array(loop).max(MOST_PARTS).optional(),
  tasks,
  world: shapes.optional().describe('Shapes that stand still.'),
  collision: z
    .object({
      self: z.boolean().optional().describe('False to test links against the world alone.'),
      margin: z
        .number()
        .min(0)
        .optional()
        .describe('The least distance between the mechanism and the world.'),
      skip: pairs.optional().describe('Pairs of links or named shapes that are never tested.'),
      only: pairs.optional().describe('Test these pairs and no others.'),
    })
    .optional(),
  points: z
    .array(point.extend({ name }))
    .max(MOST_PARTS)
    .optional()
    .describe('Points on links. Formulas know their world positions as NAME.x, NAME.y and NAME.z.'),
  trace: point.optional().describe('The point whose motion the page draws.'),
  variables: z
    .array(fields.variables.element)
    .max(MOST_PARTS)
    .optional()
    .describe("Free variables, which follow the joints' own."),
  constraints: fields.constraints.optional(),
  obstacles: fields.obstacles.optional(),
  cost: fields.cost.optional(),
  timing: timingField,
  start: end,
  ...destinationFields(place),
  goal: end.optional(),
  ...FILE_DYNAMICS,
});

export type MechanismInput = z.infer<typeof mechanismSchema>;
export type JointInput = z.infer<typeof joint>;
export type LinkEntry = z.infer<typeof link>;

export interface JointEntry extends Omit<JointInput, 'type'> {
  type?: Exclude<JointInput['type'], 'planar' | 'floating'>;
  /** Where the file as it was typed has this joint. */
  field?: FieldPath;
  /** The planar or floating joint that it is a step of. */
  whole?: string;
  /** Set on all but the last of several joints between the same two bodies. */
  partial?: boolean;
  /** Set if it is fixed only because `move` leaves it out. */
  held?: boolean;
}

export type Sourced<J> = J & Pick<JointEntry, 'partial'> & { field: FieldPath };

/** A file after `assemble`: with its robot merged in, only simple joints, and ends that name only variables. */
export interface MechanismFile extends Omit<MechanismInput, 'links' | 'joints' | 'loops' | 'start' | 'goal'> {
  links: LinkEntry[];
  joints: JointEntry[];
  loops?: (z.infer<typeof loop> & { ofRobot?: boolean })[];
  start: z.infer<typeof fields.state>;
  goal?: z.infer<typeof fields.state>;
  /** The values of the held joints, which formulas may use. */
  constants?: ReadonlyMap<string, number>;
}

export type Coordinate = z.infer<typeof coordinate>;
export type FramesEntry = z.infer<typeof frames>;
export type SiteEntry = z.infer<typeof site>;
export type TaskEntry = z.infer<typeof task>;
export type WithinEntry = z.infer<typeof within>;
export type MechanismPlace = z.infer<typeof place>;
export type TargetEntry = z.infer<typeof target>;
