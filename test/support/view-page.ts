// Builds a view's page from an analysis, and says what a page has that no page should.
import { blocksOfKind } from '../../src/core/views/blocks';
import { contextOf, viewOf } from '../../src/core/views/frame';
import { hasOnlyFiniteNumbers } from './finite';

export const pageOf = (analysis, state, other) =>
  viewOf(state).page(contextOf({ analysis, other }, state), state);

export const blockOf = (page, id) =>
  ['chart', 'heat-map', 'table']
    .flatMap((kind) => blocksOfKind(page.blocks, kind))
    .find((block) => block.id === id || block.id === `${id}-strike`);

export const figuresOf = (page) =>
  Object.fromEntries(
    blocksOfKind(page.blocks, 'figures').flatMap(({ figures }) => figures.map((it) => [it.label, it])),
  );

export const textsOf = (page, tone) =>
  blocksOfKind(page.blocks, 'text')
    .filter((text) => text.tone === tone)
    .map(({ text }) => text);

/** A table's column, by its title. */
export const columnOf = ({ columns, rows }, title) =>
  rows.map(({ cells }) => cells[columns.findIndex((column) => column.title === title)]);

export function flawsOf(page) {
  const flaws = [];
  if (!hasOnlyFiniteNumbers(page)) flaws.push('a number that is not finite');
  const charts = blocksOfKind(page.blocks, 'chart');
  for (const { id, x, series } of charts) {
    if (x.range && !(x.range[0] < x.range[1])) flaws.push(`${id}: an empty range`);
    for (const one of series) {
      const lengths = [one.y, one.low, one.high].flatMap((values) => values?.length ?? []);
      if (lengths.some((length) => length !== one.x.length)) flaws.push(`${id}, ${one.name}: ragged`);
      if (one.kind !== 'points' && one.x.some((at, index) => at < one.x[index - 1]))
        flaws.push(`${id}, ${one.name}: unsorted`);
    }
  }
  for (const { id, columns, rows } of blocksOfKind(page.blocks, 'table')) {
    if (rows.some(({ cells }) => cells.length !== columns.length)) flaws.push(`${id}: ragged`);
  }
  if (charts.length === 0 && blocksOfKind(page.blocks, 'text').length === 0)
    flaws.push('no chart and no reason');
  return flaws;
}
