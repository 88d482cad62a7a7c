import { toJsonSchema } from '@valibot/to-json-schema';
import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { assumptionsFileSchema, checkAssumption } from '../../../src/core/assumptions/schema';

// After a change to the validator, `npx vitest run test/core/assumptions -u` writes the file again.
it('ships a JSON schema equal to the validator', async () => {
  const schema = toJsonSchema(assumptionsFileSchema, { ignoreActions: ['check'] });
  const text = JSON.stringify({ ...schema, allowComments: true, allowTrailingCommas: true });
  const formatted = await format(text, { ...(await resolveConfig(__filename)), parser: 'json' });
  await expect(formatted).toMatchFileSnapshot('../../../media/smilescope.schema.json');
});

it('checks one value, for an input box', () => {
  expect(checkAssumption('rate', 0.05)).toBeNull();
  expect(checkAssumption('rate', 5)).toMatch(/0\.05 for 5%/);
  expect(checkAssumption('date', '2023-02-29')).toMatch(/real date/);
  expect(checkAssumption('spot', NaN)).toMatch(/must be a number/);
});
