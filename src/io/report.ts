import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Sources } from '../core/views/frame';
import { reportHtml, type Assets } from '../core/views/html';
import { reportScreens, type SavedScreen } from '../core/views/report';
import type { Screen } from '../core/views/screen';
import type { PanelState } from '../core/views/state';

/** More than a chart can show or a quote can tell, at a third of the size of a whole double. */
const SAVED_DIGITS = 7;

/** The panel as one offline page: every view of every expiry, opening where `state` says. */
export function chainReport(sources: Sources, state: PanelState = {}, assets = builtAssets()): string {
  return packReport(sources.analysis.fileName ?? 'Option chain', reportScreens(sources, state), assets);
}

/** It opens on the first screen. */
export function packReport(title: string, saved: Iterable<SavedScreen>, assets = builtAssets()): string {
  const screens = Array.from(saved, ({ screen, slices }) => ({
    view: screen.view,
    slices,
    packed: pack(screen),
  }));
  const opening = { view: screens[0].view, slice: screens[0].slices.at(0) ?? null };
  const digest = (text: string): string => createHash('sha256').update(text).digest('base64');
  return reportHtml(title, { screens, opening }, assets, digest);
}

function pack(screen: Screen): string {
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(SAVED_DIGITS)) : value;
  return gzipSync(JSON.stringify(screen, rounded)).toString('base64');
}

/** The build puts the panel's bundle beside the one that this code runs from. */
function builtAssets(): Assets {
  const read = (name: string): string => fs.readFileSync(path.join(__dirname, name), 'utf8');
  return { script: read('webview.js'), style: read('webview.css') };
}
