import { expect, test } from 'vitest';
import { ColumnDraft } from '../../src/extension/commands/column-draft';
import { CLEAN } from '../support/flat-chain';

const column = (draft, header) => draft.columns.find((each) => each.header === header);
const rolesOf = (draft) => draft.columns.map(({ role }) => role);

test('a readable table shows its roles and samples, and has nothing to save', () => {
  const draft = ColumnDraft.of(CLEAN, {});
  expect(rolesOf(draft)).toEqual([
    'date',
    'expiry',
    'style',
    'strike',
    'call_bid',
    'call_ask',
    'put_bid',
    'put_ask',
  ]);
  expect(column(draft, 'strike').samples).toContain('80');
  expect([draft.isUsable, draft.map]).toEqual([true, {}]);
});

test('a column can be left unread, and given its role back', () => {
  const draft = ColumnDraft.of(CLEAN, {});
  const without = draft.withRole(column(draft, 'style'), null);
  expect([without.map, column(without, 'style').role]).toEqual([{ style: 0 }, null]);
  expect(without.withRole(column(without, 'style'), 'style').map).toEqual({ style: 'style' });
});

test('a wrong role is shown with why it cannot be saved', () => {
  const draft = ColumnDraft.of(CLEAN, {});
  const wrong = draft.withRole(column(draft, 'style'), 'strike');
  expect([wrong.isUsable, column(wrong, 'style').role]).toEqual([false, 'strike']);
  expect(wrong.chain.reason).toMatch(/cannot be the strike/);
});

test('a repeated header is mapped by position', () => {
  const draft = ColumnDraft.of(CLEAN.replace('call_bid,call_ask,put_bid,put_ask', 'x,x,x,x'), {});
  expect(draft.withRole(draft.columns[6], 'put_bid').map).toMatchObject({ put_bid: 7 });
});

test('a saved map that no longer fits the file gives way to the suggestions', () => {
  const draft = ColumnDraft.of(CLEAN, { columns: { strike: 'renamed since' } });
  expect([draft.isUsable, draft.map.strike]).toEqual([true, 'strike']);
});
