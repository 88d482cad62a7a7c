import { sumBy } from '../../../numeric/averages';
import { normalCdf } from '../../../numeric/normal';
import { fTest, type Test } from './p-values';

/**
 * Is either sign as likely as the other? The statistic is the z of Ring (section 6), which adds a half
 * to the count. The p-value is the exact two-sided binomial one.
 */
export function signTest(positive: number, negative: number): Test {
  const count = positive + negative;
  const most = Math.max(positive, negative);
  const rest = count - most + 1;
  // A binomial tail is an incomplete beta function, and so a tail of the F distribution.
  const tail = fTest(most / rest, 2 * rest, 2 * most).pValue;
  return { statistic: (positive + 0.5 - count / 2) / (Math.sqrt(count) / 2), pValue: Math.min(1, 2 * tail) };
}

/** The same question where only whole clusters are independent, from each one's positives less negatives. */
export function clusteredSignTest(balances: readonly number[]): Test {
  const spread = Math.sqrt(sumBy(balances, (balance) => balance ** 2));
  const statistic = spread > 0 ? sumBy(balances, (balance) => balance) / spread : 0;
  return { statistic, pValue: 2 * normalCdf(-Math.abs(statistic)) };
}
