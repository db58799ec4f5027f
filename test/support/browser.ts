import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { findProgram } from './needs.js';

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Starts the chromium on PATH, headless. */
export const launchBrowser = () => chromium.launch({ executablePath: findProgram('chromium'), args: FLAGS });

const isLocal = ({ protocol, hostname }) => !/^https?:$/.test(protocol) || hostname === '127.0.0.1';

/**
 * Call it inside `describeWith(['chromium'], ...)`: one browser serves that block. Returns `openPage(url,
 * options)`, which takes Playwright's context options. The test fails if its page throws, breaks its content
 * security policy or asks for anything beyond this machine; such a request is not sent.
 */
export function useBrowser() {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());

  return async function openPage(url, options = {}) {
    const context = await browser.newContext({ viewport: { width: 1180, height: 820 }, ...options });
    const faults = [];
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await context.route(
      (address) => !isLocal(address),
      (route) => {
        faults.push(`Outside request: ${route.request().url()}`);
        return route.abort();
      },
    );
    const page = await context.newPage();
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (line) => /Content.Security.Policy/i.test(line.text()) && faults.push(line.text()));
    await page.goto(url);
    return page;
  };
}
