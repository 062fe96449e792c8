const thousands = (rate) => `${(rate / 1000).toFixed(1)}k/s`;
export const row = (label, figure, note) =>
  console.log(`${label.padEnd(46)}${figure.toFixed(2).padStart(8)}   ${note}`);

export function rateRow(label, results, name, over) {
  const side = (which) =>
    `${thousands(results.median(which, 'rate'))} (core ${Math.round(results.median(which, 'busy') * 100)}% busy)`;
  row(
    label,
    results.ratio(name, over, 'rate'),
    `${side(name)} over ${side(over)}; ${results.ratio(name, over, 'perCpu').toFixed(2)} by CPU time`,
  );
}
