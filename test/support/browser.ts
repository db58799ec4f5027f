import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { PATIENCE } from './live.js';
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

/** Runs in the page. Without a GPU, drawing 60 frames a second takes a whole core. */
function limitFrameRate() {
  const request = globalThis.requestAnimationFrame;
  globalThis.requestAnimationFrame = (draw) => setTimeout(() => request(draw), 80);
}

const isLocal = ({ protocol, hostname }) => !/^https?:$/.test(protocol) || hostname === '127.0.0.1';

/**
 * Call it inside `describeWith(['chromium'], ...)`: one browser serves that block. Returns `openPage(url,
 * options)`, which takes Playwright's context options. The test fails if its page throws, breaks its content
 * security policy or asks for anything beyond this machine; such a request is not sent.
 */
export function useBrowser() {
  let browser;
  let faults = [];
  /** A new page costs more than most tests do, so each set of options keeps its own. */
  const idle = new Map();
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());

  async function newPage(options) {
    const context = await browser.newContext(options);
    context.setDefaultTimeout(PATIENCE);
    await context.route(
      (address) => !isLocal(address),
      (route) => {
        faults.push(`Outside request: ${route.request().url()}`);
        return route.abort();
      },
    );
    await context.addInitScript(limitFrameRate);
    const page = await context.newPage();
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (line) => /Content.Security.Policy/i.test(line.text()) && faults.push(line.text()));
    return page;
  }

  return async function openPage(url, { viewport = { width: 1180, height: 820 }, ...options } = {}) {
    const key = JSON.stringify(options);
    const page = idle.get(key) ?? (await newPage(options));
    idle.delete(key);
    onTestFinished(async () => {
      if (!page.isClosed()) {
        await Promise.all([page.goto('about:blank'), page.emulateMedia({ media: null })]);
        idle.set(key, page);
      }
      const found = faults;
      faults = [];
      expect(found).toEqual([]);
    });
    await page.setViewportSize(viewport);
    await page.goto(url);
    return page;
  };
}
