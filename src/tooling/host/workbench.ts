import fs from 'node:fs';
import path from 'node:path';
import { chromium, type FrameLocator, type Locator, type Page } from 'playwright-core';
import { URI } from 'vscode-uri';
import { ensureChromium } from '../programs';
import { addressOf, writeSettings } from './server';

/** Generous, since every wait ends as soon as its condition holds. */
const PATIENCE_MS = 60_000;
const ATTEMPT_MS = 5000;
const DEFAULT_VIEWPORT = { width: 1440, height: 900 };

const THEMES = {
  light: { name: 'Default Light Modern', className: 'vs' },
  dark: { name: 'Default Dark Modern', className: 'vs-dark' },
  contrast: { name: 'Default High Contrast', className: 'hc-black' },
};

/** Where a running editor is. Plain data, so that one process can start it and another drive it. */
export interface EditorLocation {
  readonly origin: string;
  readonly profile: string;
  readonly workspace: string;
}

/** Drives a real VS Code in Chromium, by keyboard and mouse alone. */
export class Workbench {
  private settings: Record<string, unknown> = {};

  private constructor(
    readonly page: Page,
    readonly location: EditorLocation,
  ) {}

  static async open(location: EditorLocation): Promise<Workbench> {
    const browser = await chromium.launch({
      executablePath: ensureChromium(),
      args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    });
    const context = await browser.newContext({
      viewport: DEFAULT_VIEWPORT,
      locale: 'en-US',
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    context.setDefaultTimeout(PATIENCE_MS);
    const workbench = new Workbench(await context.newPage(), location);
    await workbench.page.goto(addressOf(location.origin, location.workspace));
    await workbench.ready();
    return workbench;
  }

  async close(): Promise<void> {
    await this.page.context().browser()?.close();
  }

  async reload(): Promise<void> {
    const reloaded = this.page.waitForEvent('load');
    await this.runCommand('Developer: Reload Window');
    await reloaded;
    await this.ready();
  }

  /** The contents of the visible webview. */
  get webview(): FrameLocator {
    return this.page.frameLocator('iframe.webview.ready:visible').frameLocator('iframe#active-frame');
  }

  get quickInput(): Locator {
    return this.page.locator('.quick-input-widget');
  }

  editor(fileName: string): Locator {
    const ending = URI.file(fileName).toString().slice('file:///'.length);
    return this.page.locator(`.editor-instance > .monaco-editor[data-uri$="${ending}"]`);
  }

  pathOf(name: string): string {
    return path.resolve(this.location.workspace, name);
  }

  /** Writes a file into the open folder. */
  writeFile(name: string, content: string | Uint8Array): void {
    fs.mkdirSync(path.dirname(this.pathOf(name)), { recursive: true });
    fs.writeFileSync(this.pathOf(name), content);
  }

  /** Opens a file by its path in the folder, first writing `content` to it if that is given. */
  async openFile(name: string, content?: string | Uint8Array): Promise<void> {
    if (content !== undefined) this.writeFile(name, content);
    await this.quickAccess(this.pathOf(name), path.basename(name));
    await this.editor(path.basename(name)).locator('.view-line').first().waitFor();
  }

  /** Runs a command from the palette, by its full title. */
  async runCommand(title: string): Promise<void> {
    await this.quickAccess(`>${title}`, title);
  }

  /** Chooses the row with this label in the open quick pick. */
  async pick(label: string | RegExp): Promise<void> {
    await this.row(label).click();
  }

  /** Answers the input box whose title or prompt holds `question`. */
  async answer(question: string | RegExp, text: string): Promise<void> {
    const input = this.quickInput.filter({ hasText: question }).locator('.quick-input-box input');
    await input.fill(text);
    await input.press('Enter');
  }

  /** Answers the file dialog with this title. It ignores Enter while it is listing a folder. */
  async chooseFile(title: string, name: string): Promise<void> {
    const dialog = this.quickInput.filter({ hasText: title });
    await dialog.getByText('..', { exact: true }).waitFor();
    await persist(async () => {
      if (await dialog.isVisible()) await this.answer(title, this.pathOf(name));
      await dialog.waitFor({ state: 'hidden', timeout: ATTEMPT_MS });
    });
  }

  /** Moves the cursor of the active editor. Both count from 1. */
  async goTo(line: number, column = 1): Promise<void> {
    await persist(async () => {
      await this.openQuickInput(`:${line}:${column}`);
      await this.row(new RegExp(`line ${line}\\b`)).waitFor({ timeout: ATTEMPT_MS });
    });
    await this.page.keyboard.press('Enter');
    await this.quickInput.waitFor({ state: 'hidden' });
  }

  /** Adds to the settings. They take effect a moment later, so wait for what they change. */
  configure(settings: Readonly<Record<string, unknown>>): void {
    this.settings = { ...this.settings, ...settings };
    writeSettings(this.location.profile, this.settings);
  }

  async setTheme(theme: keyof typeof THEMES): Promise<void> {
    this.configure({ 'workbench.colorTheme': THEMES[theme].name });
    await this.page.locator(`.monaco-workbench.${THEMES[theme].className}`).waitFor();
  }

  async setViewport(width: number, height: number): Promise<void> {
    await this.page.setViewportSize({ width, height });
  }

  async screenshot(file: string): Promise<void> {
    await this.page.screenshot({ path: file });
  }

  /** Discards every editor and its edits, and restores the settings and the window's size. */
  async reset(): Promise<void> {
    await this.page.keyboard.press('Escape');
    const tabs = this.page.locator('.tabs-container .tab');
    for (let open = await tabs.count(); open > 0; open = await tabs.count()) {
      await this.runCommand('View: Revert and Close Editor');
      await tabs.nth(open - 1).waitFor({ state: 'detached' });
    }
    if (await this.page.locator('.notification-toast').count()) {
      await this.runCommand('Notifications: Clear All Notifications');
    }
    if (await this.page.locator('.part.panel').isVisible())
      await this.runCommand('View: Toggle Panel Visibility');
    this.settings = {};
    this.configure({});
    await this.page.setViewportSize(DEFAULT_VIEWPORT);
  }

  private async ready(): Promise<void> {
    await this.page
      .locator('.monaco-workbench .statusbar-item#status\\.problems')
      .waitFor({ timeout: 3 * PATIENCE_MS });
  }

  private row(label: string | RegExp): Locator {
    return this.quickInput.locator('.monaco-list-row .label-name').getByText(label, { exact: true }).first();
  }

  /** The list is fixed when it opens, so it is opened again until the entry has arrived. */
  private async quickAccess(query: string, label: string): Promise<void> {
    await persist(async () => {
      await this.openQuickInput(query);
      await this.row(label).click({ timeout: ATTEMPT_MS });
    });
  }

  private async openQuickInput(query: string): Promise<void> {
    if (await this.quickInput.isVisible()) await this.page.keyboard.press('Escape');
    await this.page.keyboard.press('F1');
    await this.quickInput.locator('.quick-input-box input').fill(query, { timeout: ATTEMPT_MS });
  }
}

/** Tries again until the attempt succeeds or patience runs out. */
async function persist(attempt: () => Promise<void>): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      await attempt();
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
