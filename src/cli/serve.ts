import { existsSync } from 'node:fs';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { InputError } from '../engine/input/error.ts';
import { EXIT, type Command } from './command.ts';
import { fileFault, PACKAGE_ROOT } from './files.ts';

const HOST = '127.0.0.1';
const DEFAULT_PORT = 4173;

function listen(server: Server, port: number): Promise<void> {
  return new Promise((resolve, reject) => server.once('error', reject).listen(port, HOST, resolve));
}

/** Without a browser to start, the printed address is enough. */
async function openBrowser(address: string): Promise<void> {
  const { spawn } = await import('node:child_process');
  const opener =
    process.platform === 'darwin' ? 'open' : process.platform === 'win32' ? 'explorer' : 'xdg-open';
  spawn(opener, [address], { stdio: 'ignore', detached: true })
    .on('error', () => console.error('No browser could be started. Open the address yourself.'))
    .unref();
}

export const SERVE: Command = {
  name: 'serve',
  operands: [],
  summary: 'Open the page, served to this machine only',
  flags: {
    port: { value: 'N', help: `default ${DEFAULT_PORT}, or any free port if that is taken` },
    'no-open': { help: 'only print the address' },
  },
  async run(args) {
    const port = args.whole('port', 0, 65535);
    const folder = join(PACKAGE_ROOT, 'dist', 'page');
    if (!existsSync(join(folder, 'index.html')))
      throw new InputError([], 'The page is not built. Run "npm run build".');
    // Loaded here, so that the other commands start without them.
    const [{ createServer }, { default: sirv }] = await Promise.all([import('node:http'), import('sirv')]);
    const files = sirv(folder, { etag: true, maxAge: 0 });
    const server = createServer((request, response) => {
      // sirv throws on some ranges and misreads others. The page needs none, and a server may ignore them.
      delete request.headers.range;
      files(request, response);
    });
    try {
      await listen(server, port ?? DEFAULT_PORT);
    } catch (error) {
      if (port !== undefined) throw fileFault(error, `listen on port ${port}`);
      await listen(server, 0);
    }
    const address = `http://${HOST}:${(server.address() as AddressInfo).port}/`;
    console.log(`Atlas Planner is at ${address} (Ctrl-C stops it)`);
    if (process.stdout.isTTY && !args.has('no-open')) await openBrowser(address);
    return EXIT.success;
  },
};
