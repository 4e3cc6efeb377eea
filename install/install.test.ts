import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createContext, runInContext } from 'node:vm';
import { build } from 'vite';
import { expect, it, onTestFinished } from 'vitest';
import { CRANE, ROBOTS_FOLDER } from '../src/testing/robots.ts';
import { scratchFolder } from '../src/testing/scratch.ts';
import { SPHERE } from '../src/testing/sphere.ts';

const CHECKOUT = resolve(import.meta.dirname, '..');

const PROGRAM = `import { load, plan, verify } from 'atlas-planner';
const problem = load(${JSON.stringify(SPHERE)});
void plan(problem, { seed: 2 }).then((result) => console.log(result.status, verify(problem, result).valid));
`;

const ROBOT_PROGRAM = `import { InputError, plan } from 'atlas-planner';
import { loadFile } from 'atlas-planner/node';
for (const file of ['urdf.json', 'xacro.json', 'mjcf.json']) console.log((await plan(await loadFile(file))).status);
await loadFile('none.json').catch((error) => console.log(error instanceof InputError));
`;

function run(cwd, command, ...args) {
  return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
}

function checkTypes(folder, file) {
  const flags = ['--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2022'];
  const tsc = join(CHECKOUT, 'node_modules/.bin/tsc');
  const { status, stdout } = spawnSync(tsc, [...flags, file], { cwd: folder, encoding: 'utf8' });
  expect([stdout, status]).toEqual(['', 0]);
}

function installInto(folder, source) {
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  expect(readdirSync(join(folder, 'node_modules')).filter((name) => name[0] !== '.')).toEqual([
    'atlas-planner',
  ]);
}

async function expectWorkingCommands(folder) {
  const command = join(folder, 'node_modules/.bin/atlas-planner');
  expect(JSON.parse(run(folder, command, 'plan', 'mobius')).status).toBe('solved');

  const server = spawn(command, ['serve', '--port', '0'], { cwd: folder });
  onTestFinished(() => void server.kill());
  const [address] = /http:\/\/127\.0\.0\.1:\d+\//.exec(await once(server.stdout, 'data'));
  const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text());
  expect((await fetch(new URL(script, address))).headers.get('content-type')).toContain('javascript');
  expect((await (await fetch(`${address}problems/mobius.json`)).json()).version).toBe(1);
  expect((await fetch(`${address}..%2fcli.js`)).status).toBe(404);
}

function expectWorkingLibrary(folder) {
  writeFileSync(join(folder, 'main.js'), PROGRAM);
  expect(run(folder, 'node', 'main.js')).toBe('solved true\n');
  const title = run(folder, 'node', '-p', 'require("atlas-planner/problem.schema.json").title');
  expect(title).toContain('Atlas Planner');

  writeFileSync(
    join(folder, 'typed.ts'),
    `${PROGRAM}// @ts-expect-error\nvoid plan(problem, { seed: 'two' });`,
  );
  checkTypes(folder, 'typed.ts');
}

/** The readers are separate chunks, which the package must hold too. */
function expectWorkingRobots(folder) {
  cpSync(join(CHECKOUT, ROBOTS_FOLDER), folder, { recursive: true });
  const command = join(folder, 'node_modules/.bin/atlas-planner');
  run(folder, command, 'import', `${CRANE.file}.xacro`, '--out', 'xacro.json');
  run(folder, command, 'import', 'crane', '--out', 'urdf.json');
  run(folder, command, 'import', 'linkage', '--out', 'mjcf.json');
  writeFileSync(join(folder, 'robots.js'), ROBOT_PROGRAM);
  expect(run(folder, 'node', 'robots.js')).toBe('solved\nsolved\nsolved\ntrue\n');
  writeFileSync(join(folder, 'robots.ts'), `${ROBOT_PROGRAM}// @ts-expect-error\nvoid loadFile(2);`);
  checkTypes(folder, 'robots.ts');
}

/** The bundle runs with only what a browser's worker has. */
async function expectWorkingBundle(root) {
  await build({
    root,
    configFile: false,
    logLevel: 'error',
    build: { lib: { entry: 'main.js', formats: ['iife'], name: 'app', fileName: 'app' } },
  });
  const code = readFileSync(join(root, 'dist/app.iife.js'), 'utf8');
  expect(code).not.toMatch(/react\.transitional|WebGLRenderer|["'`]node:/);
  const printed = await new Promise((done) => {
    const console = { log: (...words) => done(words) };
    runInContext(code, createContext({ console, performance, MessageChannel, TextDecoder, TextEncoder }));
  });
  expect(printed).toEqual(['solved', true]);
}

it('works outside the checkout when installed from npm pack', async () => {
  const folder = scratchFolder();
  const packed = run(CHECKOUT, 'npm', 'pack', '--ignore-scripts', '--silent', '--pack-destination', folder);
  installInto(folder, `./${packed.trim().split('\n').at(-1)}`);
  await expectWorkingCommands(folder);
  expectWorkingLibrary(folder);
  expectWorkingRobots(folder);
  await expectWorkingBundle(folder);
});

it('builds itself when installed from a git URL', { timeout: 600_000 }, async () => {
  const folder = scratchFolder();
  const commit = run(CHECKOUT, 'git', 'rev-parse', 'HEAD').trim();
  installInto(folder, `git+${pathToFileURL(CHECKOUT)}#${commit}`);
  await expectWorkingCommands(folder);
  expectWorkingLibrary(folder);
});
