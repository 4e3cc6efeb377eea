/** The engine's folders from the ground up. A folder imports only from those in earlier rows. */
const FLOORS = [
  ['math'],
  ['input', 'wasm'],
  ['formula', 'collision', 'files'],
  ['meshes', 'robots'],
  ['problem'],
  ['manifold'],
  ['path'],
  ['geometric'],
  ['kinds', 'timing'],
  ['planners'],
  ['run'],
  ['view', 'export'],
  ['verdict'],
];

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

/** Whatever is not listed is out of reach, so a new folder must be given a floor before it can be used. */
const floorRules = FLOORS.flatMap((folders, floor) =>
  folders.map((folder) => {
    const reachable = [folder, ...FLOORS.slice(0, floor).flat()].join('|');
    return forbid(
      `${folder}-imports-only-from-below`,
      { path: `^src/engine/${folder}/` },
      { path: '^src/engine/', pathNot: `^src/engine/((${reachable})/|version\\.ts)` },
    );
  }),
);

export default {
  forbidden: [
    ...floorRules,
    forbid(
      'every-engine-folder-has-a-floor',
      { path: '^src/engine/[^/]+/', pathNot: `^src/engine/(${FLOORS.flat().join('|')})/` },
      {},
    ),
    forbid(
      'kinds-stand-side-by-side',
      { path: '^src/engine/kinds/([^/]+)/' },
      { path: '^src/engine/kinds/', pathNot: '^src/engine/kinds/$1/' },
    ),
    {
      ...forbid('no-engine-folders-in-a-circle', { path: '^src/engine/' }, { circular: true }),
      scope: 'folder',
    },
    forbid(
      'engine-stands-alone',
      { path: '^src/engine' },
      { path: '^src/(?!engine)|node_modules/(react|three|zustand|@react-three)' },
    ),
    forbid('node-only-in-tools', { pathNot: '^src/(cli|node|bench|testing)' }, { dependencyTypes: ['core'] }),
    forbid('worker-below-store', { path: '^src/worker' }, { path: '^src/(store|scene|ui|cli|node|bench)' }),
    forbid('store-below-views', { path: '^src/store' }, { path: '^src/(scene|ui|cli|node|bench)' }),
    forbid(
      'tools-apart-from-page',
      { path: '^src/(cli|node|bench)' },
      { path: '^src/(worker|store|scene|ui)' },
    ),
    forbid('no-cycles', {}, { circular: true }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '\\.test\\.tsx?$' },
    tsConfig: { fileName: 'tsconfig.json' },
    // Type imports count too.
    tsPreCompilationDeps: true,
  },
};
