import { z } from 'zod';

const vector = z.tuple([z.number(), z.number(), z.number()]);

const INERTIA_FORM = 'must be [xx, yy, zz] or [xx, yy, zz, xy, xz, yz]';

/** What a link gains when its mechanism has dynamics. */
export const LINK_DYNAMICS = {
  mass: z.number().nonnegative().optional().describe('In kilograms. A link without it is massless.'),
  centreOfMass: vector.optional().describe("In the link's frame. The default is its origin."),
  inertia: z
    .array(z.number(INERTIA_FORM), INERTIA_FORM)
    .refine(({ length }) => length === 3 || length === 6, INERTIA_FORM)
    .optional()
    .describe("About the centre of mass, along the link's axes: [xx, yy, zz] or [xx, yy, zz, xy, xz, yz]."),
};

/** What a joint gains. On a prismatic joint, torques are forces. */
export const JOINT_DYNAMICS = {
  torque: z.number().positive().optional().describe('Gives the joint a motor with this limit.'),
  damping: z.number().nonnegative().optional().describe('Viscous: a torque of −damping × rate.'),
  stiffness: z.number().nonnegative().optional().describe('A torque of −stiffness × (position − rest).'),
  rest: z.number().optional().describe("Where the joint's spring exerts nothing. The default is 0."),
  rateLimit: z.number().positive().optional().describe('The largest speed, in either direction.'),
};

const springEnd = z.strictObject({
  link: z.string().optional().describe('The default is the world.'),
  xyz: vector.optional().describe("In the link's frame. The default is its origin."),
});

const spring = z.strictObject({
  from: springEnd,
  to: springEnd,
  stiffness: z.number().nonnegative(),
  restLength: z.number().nonnegative().optional().describe('The default is 0.'),
});

const rates = z
  .union([z.array(z.number()), z.record(z.string(), z.number())])
  .describe('A rate for every variable, or some rates by name: the rest follow. The default is at rest.');

/** What the file gains. A mechanism has dynamics exactly when it has this field. */
export const FILE_DYNAMICS = {
  dynamics: z
    .strictObject({
      gravity: vector.optional().describe('The default is [0, 0, -9.80665].'),
      rateLimit: z.number().positive().optional().describe('For every variable without one of its own.'),
      springs: z.array(spring).optional(),
      startRates: rates.optional(),
      goalRates: rates.optional(),
    })
    .optional()
    .describe('Plan motor torques under the equations of motion, rather than a path alone.'),
};

export type LinkDynamics = z.infer<z.ZodObject<typeof LINK_DYNAMICS>>;
export type JointDynamics = z.infer<z.ZodObject<typeof JOINT_DYNAMICS>>;
export type FileDynamics = NonNullable<z.infer<typeof FILE_DYNAMICS.dynamics>>;
export type SpringEnd = z.infer<typeof springEnd>;
