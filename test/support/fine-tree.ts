/** An American price by brute force: Cox, Ross and Rubinstein (1979), averaged over two step counts. */
export function fineTreePrice(type, strike, market, steps = 1000) {
  return (tree(type, strike, market, steps) + tree(type, strike, market, steps + 1)) / 2;
}

function tree(type, strike, { spot, years, rate, dividendYield = 0, volatility, dividends = [] }, steps) {
  const dt = years / steps;
  const up = Math.exp(volatility * Math.sqrt(dt));
  const chance = (Math.exp((rate - dividendYield) * dt) - 1 / up) / (up - 1 / up);
  const discount = Math.exp(-rate * dt);
  const escrow = (time) =>
    dividends.reduce(
      (sum, d) => sum + (d.years > time ? d.amount * Math.exp(rate * (time - d.years)) : 0),
      0,
    );
  const values = new Float64Array(steps + 2);
  for (let step = steps; step >= 0; step--) {
    const cash = escrow(step * dt);
    let share = (spot - escrow(0)) / up ** step;
    for (let node = 0; node <= step; node++, share *= up * up) {
      const hold = discount * (chance * values[node + 1] + (1 - chance) * values[node]);
      values[node] = Math.max(hold, type === 'call' ? share + cash - strike : strike - share - cash);
    }
  }
  return values[0];
}
