import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { FINDING_CODES } from '../../../src/core/arbitrage/types';
import { checkText } from '../../support/arbitrage';

const sections = readFileSync(new URL('../../../docs/findings.md', import.meta.url), 'utf8').split(/^## /m);

function assumptionsIn(section) {
  const flags = [...(/With `(--.*)`:/.exec(section)?.[1] ?? '').matchAll(/--(\w+)(?: (\w+))?/g)];
  return Object.fromEntries(
    flags.map(([, name, value]) => [name, /\d/.test(value) ? Number(value) : (value ?? true)]),
  );
}

it.each(FINDING_CODES)('the documented example of %s gives its message', (code) => {
  const section = sections.find((text) => text.startsWith(`${code}\n`));
  const [, text, message] = /```csv\n([^`]*)```\s+> (.*)/.exec(section);
  expect(checkText(text, assumptionsIn(section)).findings).toMatchObject([{ code, message }]);
});
