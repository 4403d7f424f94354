import { existsSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { closeLater } from './cleanup.js';
import { needProgram, onPath } from './system-package.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const ON_A_MAC = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

function findChromium() {
  return (
    process.env.CHROMIUM ??
    NAMES.map(onPath).find(Boolean) ??
    [ON_A_MAC].find(existsSync) ??
    needProgram('chromium', 'chromium', 'Install it or Chrome, or set CHROMIUM to its path.')
  );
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
