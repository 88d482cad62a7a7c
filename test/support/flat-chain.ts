/** Priced at 20% volatility for a year, with a forward of 100 and no interest. */
export const CLEAN = `date,expiry,style,strike,call_bid,call_ask,put_bid,put_ask
2023-03-01,2024-02-29,european,80,21.14,21.24,1.14,1.24
2023-03-01,2024-02-29,european,85,17.11,17.21,2.11,2.21
2023-03-01,2024-02-29,european,90,13.54,13.64,3.54,3.64
2023-03-01,2024-02-29,european,95,10.47,10.57,5.47,5.57
2023-03-01,2024-02-29,european,100,7.92,8.02,7.92,8.02
2023-03-01,2024-02-29,european,105,5.86,5.96,10.86,10.96
2023-03-01,2024-02-29,european,110,4.24,4.34,14.24,14.34
2023-03-01,2024-02-29,european,115,3.01,3.11,18.01,18.11
2023-03-01,2024-02-29,european,120,2.10,2.20,22.10,22.20
`;

/** The 105 call is bid 6.50, above the 6.18 that its neighbours cost at the ask. */
export const BUTTERFLY = CLEAN.replace('5.86,5.96', '6.50,6.60');
