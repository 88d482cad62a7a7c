import fs from 'node:fs';
import path from 'node:path';
import { groupBy, unique } from '../core/common/collections';
import { projectPath } from './project';

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|notice|copying)/i;
const RULE = '-'.repeat(80);

interface Notice {
  readonly title: string;
  readonly text: string;
}

/** Lists every package that a bundled file comes from, with its licence. Equal texts stand once. */
export function writeNotices(bundledFiles: readonly string[]): void {
  const folders = unique(bundledFiles.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? [])).sort();
  const byText = groupBy(folders.map(noticeOf), (notice) => notice.text);
  const sections = [...byText].map(
    ([text, notices]) => `${RULE}\n${notices.map((notice) => notice.title).join('\n')}\n\n${text}\n`,
  );
  fs.writeFileSync(
    projectPath('dist/THIRD-PARTY-NOTICES.txt'),
    ['Smilescope includes the following software.\n', ...sections].join('\n'),
  );
}

function noticeOf(folder: string): Notice {
  const read = (file: string): string => fs.readFileSync(path.resolve(projectPath(), folder, file), 'utf8');
  const { name, version, license } = JSON.parse(read('package.json')) as Record<string, string>;
  const files = fs.readdirSync(path.resolve(projectPath(), folder)).filter((file) => LICENCE_FILE.test(file));
  return {
    title: `${name} ${version} (${license})`,
    text: files.map((file) => read(file).trim()).join('\n\n') || `Distributed under the ${license} licence.`,
  };
}
