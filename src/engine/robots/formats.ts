import { extensionOf } from '../files/paths.ts';
import { InputError } from '../input/error.ts';

const TO_URDF = 'Export it as URDF from your CAD program, or its parts as STL.';
const FOREIGN: readonly (readonly [RegExp, string, string])[] = [
  [/^(sdf|world)$/, 'SDF', 'Convert it to URDF or MJCF, for example with sdformat_urdf or sdformat_mjcf.'],
  [/^(step|stp)$/, 'STEP', TO_URDF],
  [/^(iges|igs)$/, 'IGES', TO_URDF],
  [/^(sldasm|sldprt|f3d|iam|ipt|catpart|catproduct|fcstd|x_t)$/, 'CAD', TO_URDF],
  [/^usd[acz]?$/, 'USD', "Convert it to URDF, for example with Isaac Sim's URDF exporter."],
  [/^(proto|wbt)$/, 'Webots', 'Export the robot from Webots as URDF.'],
  [/^tt[mt]$/, 'CoppeliaSim', 'Export the robot from CoppeliaSim as URDF.'],
  [
    /^(fbx|blend|3ds|wrl|x3d|ply|3mf)$/,
    'Such 3D',
    'Convert it to STL, OBJ, COLLADA or glTF, and use it as a mesh.',
  ],
];

/** Refuses a format that is known and not read, with what to convert it to. */
export function refuseForeign(path: string, extension = extensionOf(path)): void {
  const [, format, cure] = FOREIGN.find(([pattern]) => pattern.test(extension)) ?? [];
  if (format) throw new InputError([], `${path}: ${format} files are not read. ${cure}`);
}
