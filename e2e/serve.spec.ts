import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from '@playwright/test';

test('serve gives the whole page whatever range is asked for', async ({ request }) => {
  const server = spawn(process.execPath, ['dist/cli.js', 'serve', '--port', '0', '--no-open']);
  try {
    const [address] = /http\S+/.exec(String(await once(server.stdout, 'data')))!;
    for (const range of ['bytes=10-5', 'bytes=-', 'bytes=999999-']) {
      const response = await request.get(address, { headers: { range } });
      expect([response.status(), await response.text()]).toEqual([200, expect.stringContaining('</html>')]);
    }
  } finally {
    server.kill();
  }
});
