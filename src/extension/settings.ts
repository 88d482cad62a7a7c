import * as vscode from 'vscode';
import type { FitOptions } from '../core/density/types';
import { fitOptionsFrom } from '../io/editor-settings';

/** The `smilescope.fit.*` settings that apply to a file. */
export function fitOptions(uri: vscode.Uri | undefined): FitOptions {
  return fitOptionsFrom(vscode.workspace.getConfiguration('smilescope', uri).get('fit'));
}

/** The whole `smilescope` section as plain data, for a job on a file that the server has not opened. */
export function allSettings(uri: vscode.Uri): unknown {
  return vscode.workspace.getConfiguration(undefined, uri).get('smilescope');
}
