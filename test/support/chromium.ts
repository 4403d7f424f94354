import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { closeLater } from './cleanup.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const ON_A_MAC = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

function onPath(name: string) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

function findChromium() {
  const found =
    process.env.CHROMIUM ?? NAMES.map(onPath).find(Boolean) ?? [ON_A_MAC].find(existsSync);
  if (found) return found;
  if (process.getuid() !== 0 || !onPath('apt-get'))
    throw new Error(
      'The browser tests need Chromium or Chrome. Install one, or set CHROMIUM to its path.',
    );
  // Root on Debian is a container or a build machine, where nobody is there to install it.
  execFileSync(
    'sh',
    ['-c', 'apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y chromium'],
    { stdio: 'ignore' },
  );
  return onPath('chromium');
}

export async function launchChromium() {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    // No name resolves, so neither a page nor the browser itself can reach another host.
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', '--disable-quic'],
  });
  closeLater(() => browser.close());
  return browser;
}
